import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import { cache, type ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { PostIndex } from '@/components/post/post-index';
import { privateMetadata, publicMetadata } from '@/components/site/metadata';
import { requestedTag } from '@/components/tags/requested-tag';
import { NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { type QueryProps } from '@/components/ui/route';
import { isModerator } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPosts, POST_ORDERS } from '@/lib/posts/list';
import { findTag } from '@/lib/posts/tags/list';
import { queryChoice, queryPage } from '@/lib/core/urls/url';

const load = cache(() => findTag(requestedTag(paths.tag)));

export async function generateMetadata({ searchParams }: QueryProps): Promise<Metadata> {
  const [tag, page] = [await load(), queryPage(await searchParams)];
  if (!tag) return privateMetadata(t('Not found'));
  const path = paths.tag(tag, { page: page > 1 && page });
  return publicMetadata({
    title: tag,
    description: t('Posts with the tag {tag}.', { tag }),
    path,
    feed: paths.tagFeed(tag),
  });
}

export default async function TagPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [tag, query, viewer] = [await load(), await searchParams, await currentViewer()];
  if (!tag) return <NotFound message={t('No post has that tag.')} />;
  // Not a permanent redirect, because a rename can be undone.
  if (tag !== requestedTag(paths.tag)) redirect(paths.tag(tag));
  const order = queryChoice(query, 'sort', POST_ORDERS) ?? 'new';
  return (
    <>
      <div className="heading">
        <h1>{rich('Tagged <name>“{tag}”</name>', { tag, name: <bdi /> })}</h1>
        <p className="buttons">
          <a href={paths.tags()}>{t('All tags')}</a>
          <a href={paths.tagFeed(tag)}>{t('Feed', { $context: 'noun, an Atom feed' })}</a>
          {isModerator(viewer) && <a href={paths.adminTags({ tag })}>{t('Rename or merge')}</a>}
        </p>
      </div>
      <PostIndex
        path={paths.tag(tag)}
        order={order}
        posts={await loadPosts(viewer, { tag, order, page: queryPage(query) })}
      />
    </>
  );
}
