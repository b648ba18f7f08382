import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import { cache, type ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { PostIndex } from '@/components/post/post-index';
import { privateMetadata, publicMetadata } from '@/components/site/metadata';
import { requestedTag } from '@/components/tags/requested-tag';
import { NotFound } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { isModerator } from '@/lib/accounts/viewer';
import { paths } from '@/lib/paths';
import { loadPosts, POST_ORDERS } from '@/lib/posts/list';
import { findTag } from '@/lib/tags/list';
import { queryChoice, queryPage } from '@/lib/url';

const load = cache(() => findTag(requestedTag(paths.tag)));

export async function generateMetadata({ searchParams }: QueryProps): Promise<Metadata> {
  const [tag, page] = [await load(), queryPage(await searchParams)];
  if (!tag) return privateMetadata('Not found');
  const path = paths.tag(tag, { page: page > 1 && page });
  return publicMetadata({ title: tag, description: `Posts with the tag ${tag}.`, path, feed: paths.tagFeed(tag) });
}

export default async function TagPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [tag, query, viewer] = [await load(), await searchParams, await currentViewer()];
  if (!tag) return <NotFound message="No post has that tag." />;
  // Not a permanent redirect, because a rename can be undone.
  if (tag !== requestedTag(paths.tag)) redirect(paths.tag(tag));
  const order = queryChoice(query, 'sort', POST_ORDERS) ?? 'new';
  return (
    <>
      <div className="heading">
        <h1>
          Tagged <bdi>“{tag}”</bdi>
        </h1>
        <p className="buttons">
          <a href={paths.tags()}>All tags</a>
          <a href={paths.tagFeed(tag)}>Feed</a>
          {isModerator(viewer) && <a href={paths.adminTags({ tag })}>Rename or merge</a>}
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
