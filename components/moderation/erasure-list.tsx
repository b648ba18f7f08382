import type { ReactNode } from 'react';
import { postsAndComments } from '@/lib/core/count';
import { t } from '@/lib/core/language/translate';
import type { Erasure } from '@/lib/moderation/erase';
import { Named } from './log-list';

/** Lists what "Erase now" would erase. */
export function ErasureList({ erasure }: { erasure: Erasure }): ReactNode {
  const { posts, comments, postCount, commentCount, othersComments } = erasure;
  return (
    <article className="card">
      <p>{t('This erases {postsAndComments}.', { postsAndComments: postsAndComments(postCount, commentCount) })}</p>
      {othersComments > 0 && (
        <p className="why">
          {t(
            'That includes {count, plural, one {# comment} other {# comments}} that others wrote under a post that is erased.',
            { count: othersComments },
          )}
        </p>
      )}
      <Named
        posts={posts}
        comments={comments}
        morePosts={postCount - posts.length}
        moreComments={commentCount - comments.length}
      />
    </article>
  );
}
