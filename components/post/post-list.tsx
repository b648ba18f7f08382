import type { ReactNode } from 'react';
import { badgeCount, count } from '@/lib/count';
import { paths } from '@/lib/paths';
import type { PostSummary } from '@/lib/posts/list';
import { Author } from '../ui/author';
import { Time } from '../ui/time';

export function PostList({ posts, showsActivity }: { posts: PostSummary[]; showsActivity?: boolean }): ReactNode {
  return posts.map((post) => (
    <article key={post.id} className="card">
      <h2 dir="auto">
        <a href={paths.post(post.id)}>{post.title}</a>
      </h2>
      {post.excerpt && (
        <p className="excerpt" dir="auto">
          {post.excerpt}
        </p>
      )}
      <p className="meta">
        {post.author !== null && <Author id={post.authorId} name={post.author} />}
        <Time at={post.createdAt} />
        <a href={`${paths.post(post.id)}#comments`}>{count(post.commentCount, 'comment')}</a>
        {post.newCount > 0 && <span className="tag accent">{badgeCount(post.newCount)} new</span>}
        {showsActivity && post.commentCount > 0 && (
          <span>
            latest <Time at={post.activeAt} />
          </span>
        )}
      </p>
    </article>
  ));
}
