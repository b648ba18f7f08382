import type { ReactNode } from 'react';
import { badgeCount } from '@/lib/core/count';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { PostSummary } from '@/lib/posts/list';
import { Author } from '../ui/author';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { toHtml } from '../ui/to-html';
import { TagLinks } from './tag-links';

const TAGS_SHOWN = 3;

interface Shown {
  showsActivity?: boolean;
  /** For drafts and held posts. */
  isPrivate?: boolean;
}

/** The list is rendered to a string, so that Next does not copy each element into its payload and parse it again. */
export async function PostList({ posts, ...shown }: Shown & { posts: PostSummary[] }): Promise<ReactNode> {
  const cards = posts.map((post) =>
    post.isMuted ? (
      <details key={post.id} className="card muted">
        <summary>{t('A post by a member whom you have muted')}</summary>
        <PostCard post={post} {...shown} />
      </details>
    ) : (
      <PostCard key={post.id} post={post} {...shown} />
    ),
  );
  return <div dangerouslySetInnerHTML={{ __html: await toHtml(cards) }} />;
}

function PostCard({ post, showsActivity, isPrivate }: Shown & { post: PostSummary }): ReactNode {
  return (
    <article className="card">
      {post.pinnedAt !== null && <span className="tag accent">{t('pinned', { $context: 'a post' })}</span>}
      <h2 dir="auto">
        <a href={paths.post(post.id)}>{post.title}</a>
      </h2>
      {post.excerpt && (
        <p className="excerpt" dir="auto">
          {post.excerpt}
        </p>
      )}
      <p className="meta">
        {post.author !== null && <Author person={post.person} />}
        <Time at={post.createdAt} />
        <a href={`${paths.post(post.id)}#comments`}>
          {t('{comments, plural, one {# comment} other {# comments}}', { comments: post.commentCount })}
        </a>
        {post.newCount > 0 && (
          <span className="tag accent">
            {t('{count, plural, one {{number} new} other {{number} new}}', {
              count: post.newCount,
              number: badgeCount(post.newCount),
              $context: 'comments',
            })}
          </span>
        )}
        {showsActivity && post.commentCount > 0 && (
          <span>
            {rich('latest {someTimeAgo}', { someTimeAgo: <Time at={post.activeAt} />, $context: 'comment on a post' })}
          </span>
        )}
        <TagLinks tags={post.tags} max={TAGS_SHOWN} arePublic={!isPrivate} />
      </p>
    </article>
  );
}
