import type { ReactNode } from 'react';
import { postsAndComments } from '@/lib/core/count';
import { t } from '@/lib/core/language/translate';
import type { Decision, Notice } from '@/lib/accounts/inbox';
import { paths, permalink } from '@/lib/core/urls/paths';
import { translatedTitle } from '@/lib/access/visibility';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';

/** Erased posts and comments have no author any more, so they cannot be counted, and are "something". */
function whatWasApproved({ ownPosts, ownComments }: Decision, title: ReactNode): ReactNode {
  if (ownPosts + ownComments === 0) {
    return title
      ? rich('A moderator approved something of yours in {title}.', { title })
      : t('A moderator approved something of yours.');
  }
  const counted = postsAndComments(ownPosts, ownComments);
  if (!title) return t('A moderator approved {postsAndComments} of yours.', { postsAndComments: counted });
  return ownPosts > 0
    ? rich('A moderator approved {postsAndComments} of yours: {title}.', { postsAndComments: counted, title })
    : rich('A moderator approved {postsAndComments} of yours in {title}.', { postsAndComments: counted, title });
}

function whatWasRemoved({ ownPosts, ownComments, isAboutProfile }: Decision, title: ReactNode): ReactNode {
  if (isAboutProfile) return t('A moderator removed something from your profile.');
  if (ownPosts + ownComments === 0) {
    return title
      ? rich('A moderator removed something of yours in {title}.', { title })
      : t('A moderator removed something of yours.');
  }
  const counted = postsAndComments(ownPosts, ownComments);
  if (!title) return t('A moderator removed {postsAndComments} of yours.', { postsAndComments: counted });
  return ownPosts > 0
    ? rich('A moderator removed {postsAndComments} of yours: {title}.', { postsAndComments: counted, title })
    : rich('A moderator removed {postsAndComments} of yours in {title}.', { postsAndComments: counted, title });
}

function whatWasRestored({ ownPosts, ownComments }: Decision, title: ReactNode): ReactNode {
  if (ownPosts + ownComments === 0) return t('A moderator restored something of yours.');
  const counted = postsAndComments(ownPosts, ownComments);
  if (!title) return t('A moderator restored {postsAndComments} of yours.', { postsAndComments: counted });
  return ownPosts > 0
    ? rich('A moderator restored {postsAndComments} of yours: {title}.', { postsAndComments: counted, title })
    : rich('A moderator restored {postsAndComments} of yours in {title}.', { postsAndComments: counted, title });
}

function threadCommentsMessage({ ownPosts, threadComments: count }: Decision): string {
  return ownPosts > 1
    ? t('{count, plural, one {# more comment} other {# more comments}} went with the posts.', { count })
    : t('{count, plural, one {# more comment} other {# more comments}} went with the post.', { count });
}

function titleOf({ postId, postTitle }: Notice): ReactNode {
  if (!postTitle) return null;
  const title = <bdi>{translatedTitle(postTitle)}</bdi>;
  return postId ? <a href={paths.post(postId)}>{title}</a> : title;
}

interface Props {
  notice: Notice;
  decision: Decision;
  lead: ReactNode;
}

export function DecisionCard({ notice, decision, lead }: Props): ReactNode {
  const { firstPostId, firstCommentId, threadComments, reason } = decision;
  const isRemoval = notice.kind === 'removal';
  const whatHappened = isRemoval ? whatWasRemoved : notice.kind === 'restore' ? whatWasRestored : whatWasApproved;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        <span>{t('From the moderators')}</span>
        <Time at={notice.createdAt} />
      </p>
      <p>
        {whatHappened(decision, titleOf(notice))} {threadComments > 0 && `${threadCommentsMessage(decision)} `}
        {!isRemoval ? (
          <a href={firstPostId ? paths.post(firstPostId) : permalink(firstCommentId ?? 0)}>
            {t('See it', { $context: 'a post or a comment' })}
          </a>
        ) : reason ? (
          rich('Reason: {reason}', { reason: <bdi>{reason}</bdi> })
        ) : (
          t('No reason was given.')
        )}
      </p>
    </article>
  );
}
