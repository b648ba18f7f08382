import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { Paged } from '@/lib/core/paging';
import { POST_ORDERS, type PostOrder, type PostSummary } from '@/lib/posts/list';
import { withQuery } from '@/lib/core/urls/url';
import { Pager } from '../ui/pager';
import { Tabs } from '../ui/tabs';
import { PostList } from './post-list';

function orderNames(): Record<PostOrder, string> {
  return {
    new: t('New', { $context: 'order of posts' }),
    active: t('Latest activity', { $context: 'order of posts' }),
    discussed: t('Most discussed', { $context: 'order of posts' }),
  };
}

interface Props {
  path: string;
  order: PostOrder;
  posts: Paged<PostSummary>;
  /** Shown if there are no posts at all. */
  advice?: ReactNode;
}

/** One page of the site's or a tag's posts, with the choice of order. */
export function PostIndex({ path, order, posts, advice }: Props): ReactNode {
  const tabs = POST_ORDERS.map((sort) => ({
    name: orderNames()[sort],
    href: withQuery(path, { sort }),
    isCurrent: sort === order,
  }));
  return (
    <>
      <Tabs label={t('Order of posts')} tabs={tabs} />
      <PostList posts={posts.items} showsActivity={order === 'active'} />
      {posts.items.length === 0 && (
        <p className="empty">
          {t('No posts here.')} {posts.page > 1 ? <a href={path}>{t('Go to the first page.')}</a> : advice}
        </p>
      )}
      <Pager of={posts} path={path} parameters={{ sort: order !== 'new' && order }} />
    </>
  );
}
