import type { Metadata } from 'next';
import { cache, type ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { filterRefusal } from '@/components/site/heavy-request';
import { privateMetadata, publicMetadata } from '@/components/site/metadata';
import { followPosition } from '@/components/thread/place';
import { Subthread } from '@/components/thread/subthread';
import { Done } from '@/components/confirmation/done';
import { NotFound, TooManyRequests } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { excerpt } from '@/lib/text/html/plain-text';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { parseThreadOptions } from '@/lib/thread/options';
import { relocationFromGone } from '@/lib/thread/position';
import { loadSubthreadPage } from '@/lib/thread/subthread';
import { recordVisit } from '@/lib/thread/visit';
import { queryId } from '@/lib/core/urls/url';

type Props = IdProps & QueryProps;

// The metadata and the page share one load. Their props are different objects, so the cache key is a string.
const load = cache(async (id: number, queryJson: string) => {
  const viewer = await currentViewer();
  const options = parseThreadOptions(JSON.parse(queryJson), viewer);
  return (await filterRefusal(options)) ?? loadSubthreadPage(viewer, id, options);
});

export async function generateMetadata(props: Props): Promise<Metadata> {
  const page = await load(await idOf(props), JSON.stringify(await props.searchParams));
  if (!page) return privateMetadata(t('Not found'));
  if ('code' in page) return privateMetadata(t('Too many requests'));
  const { id, text } = page.target;
  const postTitle = page.post.title;
  const title = text
    ? t('{author} on {postTitle}', {
        author: text.author.name,
        postTitle,
        $context: 'title of a comment: its author, and the post that it is on',
      })
    : t('Replies on {postTitle}', { postTitle });
  return publicMetadata({
    title,
    description: text && excerpt(text.html, 160),
    path: paths.comment(id),
    type: 'article',
  });
}

export default async function CommentPage(props: Props): Promise<ReactNode> {
  const query = await props.searchParams;
  const page = await load(await idOf(props), JSON.stringify(query));
  if (page && 'code' in page) return <TooManyRequests refusal={page} back={paths.comment(await idOf(props))} />;
  const viewer = await currentViewer();
  const relocation = page ? page.relocation : await relocationFromGone(viewer, await idOf(props), queryId(query, 'at'));
  if (relocation && !isAnsweringForm()) followPosition(relocation);
  const visit = page?.visit;
  if (visit) currentRequest().afterwards = () => recordVisit(visit);
  return (
    <>
      <Done query={query} isOnThread />
      {page ? <Subthread viewer={viewer} page={page} /> : <NotFound />}
    </>
  );
}
