import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { PostList } from '@/components/post/post-list';
import { publicMetadata } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Done } from '@/components/ui/done';
import { Pager } from '@/components/ui/pager';
import type { QueryProps } from '@/components/ui/route';
import { Tabs } from '@/components/ui/tabs';
import { paths } from '@/lib/paths';
import { queryChoice, queryPage } from '@/lib/url';
import { loadPosts, POST_ORDERS } from '@/lib/posts/list';
import { whyNoPosts } from '@/lib/posts/permissions';

const ORDER_NAMES = { new: 'New', active: 'Latest activity', discussed: 'Most discussed' };

export async function generateMetadata({ searchParams }: QueryProps): Promise<Metadata> {
  const page = queryPage(await searchParams);
  return publicMetadata({ path: paths.home({ page: page > 1 && page }), feed: paths.feed() });
}

export default async function FrontPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [query, viewer, settings] = [await searchParams, await currentViewer(), await siteSettings()];
  const order = queryChoice(query, 'sort', POST_ORDERS) ?? 'new';
  const posts = await loadPosts(viewer, { order, page: queryPage(query) });
  const canWrite = viewer ? !whyNoPosts(viewer, settings) : settings.postingRole === 'member';
  const tabs = POST_ORDERS.map((sort) => ({
    name: ORDER_NAMES[sort],
    href: paths.home({ sort }),
    isCurrent: sort === order,
  }));
  return (
    <>
      <Done query={query} />
      <div className="heading">
        <h1>Posts</h1>
        <p className="buttons">
          {viewer && <a href={paths.drafts()}>Drafts</a>}
          {canWrite && (
            <a className="button" href={paths.newPost()}>
              New post
            </a>
          )}
        </p>
      </div>
      {settings.description && (
        <p className="quiet" dir="auto">
          {settings.description}
        </p>
      )}
      <Tabs label="Order of posts" tabs={tabs} />
      <PostList posts={posts.items} showsActivity={order === 'active'} />
      {posts.items.length === 0 && (
        <p className="empty">
          No posts here.{' '}
          {posts.page > 1 ? (
            <a href={paths.home()}>Go to the first page.</a>
          ) : canWrite ? (
            <a href={paths.newPost()}>Write one.</a>
          ) : (
            'Come back later.'
          )}
        </p>
      )}
      <Pager of={posts} path={paths.home()} parameters={{ sort: order !== 'new' && order }} />
      <p className="meta closing">
        <a href={paths.feed()}>Feed of posts</a>
      </p>
    </>
  );
}
