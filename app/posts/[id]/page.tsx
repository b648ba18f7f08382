import type { Metadata } from 'next';
import { cache, type ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { Post } from '@/components/post/post';
import { filterRefusal } from '@/components/site/heavy-request';
import { privateMetadata, publicMetadata } from '@/components/site/metadata';
import { followPosition } from '@/components/thread/place';
import { PostThread } from '@/components/thread/post-thread';
import { Done } from '@/components/confirmation/done';
import { NotFound, TooManyRequests } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { excerpt } from '@/lib/text/html/plain-text';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { relocationOfMoved } from '@/lib/thread/position';
import { recordVisit } from '@/lib/thread/visit';
import { queryId } from '@/lib/core/urls/url';

type Props = IdProps & QueryProps;

// The metadata and the page share one load. Their props are different objects, so the cache key is a string.
const load = cache(async (id: number, queryJson: string) => {
  const startsVisit = queryJson === '{}' && !isAnsweringForm();
  const viewer = await currentViewer();
  const options = parseThreadOptions(JSON.parse(queryJson), viewer);
  return (await filterRefusal(options)) ?? loadThreadPage(viewer, id, options, startsVisit);
});

export async function generateMetadata(props: Props): Promise<Metadata> {
  const page = await load(await idOf(props), JSON.stringify(await props.searchParams));
  if (page && 'code' in page) return privateMetadata(t('Too many requests'));
  if (!page || page.post.isDraft) return privateMetadata(page?.post.title ?? t('Not found'));
  const { id, title, html, commentCount } = page.post;
  const description =
    excerpt(html, 160) ||
    t('A discussion with {count, plural, one {# comment} other {# comments}}.', { count: commentCount });
  return publicMetadata({ title, description, path: paths.post(id), feed: paths.postFeed(id), type: 'article' });
}

export default async function PostPage(props: Props): Promise<ReactNode> {
  const query = await props.searchParams;
  const page = await load(await idOf(props), JSON.stringify(query));
  if (!page) {
    const moved = await relocationOfMoved(await currentViewer(), await idOf(props), queryId(query, 'at'));
    return moved && !isAnsweringForm() ? followPosition(moved) : <NotFound />;
  }
  if ('code' in page) return <TooManyRequests refusal={page} back={paths.post(await idOf(props))} />;
  const { visit, relocation } = page;
  if (relocation && !isAnsweringForm()) followPosition(relocation);
  if (visit) currentRequest().afterwards = () => recordVisit(visit);
  return (
    <>
      <Done query={query} isOnThread />
      <Post post={page.post} />
      <PostThread viewer={await currentViewer()} page={page} />
    </>
  );
}
