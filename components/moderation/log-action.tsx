import type { ReactNode } from 'react';
import { postsAndComments, alsoDeletedMessage } from '@/lib/core/count';
import type { LogLine } from '@/lib/moderation/read-log';
import { paths } from '@/lib/core/urls/paths';
import { Name } from '../ui/author';
import { rich } from '../ui/rich';

/** The sentence that says who did what. */
export function LogAction({ entry }: { entry: LogLine }): ReactNode {
  const { kind, count, commentId, postCount, threadComments, tags, cleared } = entry;
  const actor = (
    <Name person={{ name: entry.actor, avatar: entry.actorAvatar }} href={paths.adminMember(entry.actorId)} />
  );
  const things = postsAndComments(postCount, count);
  const isAboutPost = commentId === null;
  switch (kind) {
    case 'delete':
      return rich('{actor} deleted {postsAndComments}.', { actor, postsAndComments: things });
    case 'spam':
      return rich('{actor} marked {postsAndComments} as spam.', { actor, postsAndComments: things });
    case 'approve':
      return count + postCount > 0
        ? rich('{actor} approved {postsAndComments}.', { actor, postsAndComments: things })
        : rich('{actor} dismissed flags.', { actor });
    case 'restore':
      if (entry.isOnlyThread) return rich('{actor} restored the comments of a deleted post.', { actor });
      if (postCount > 0) return rich('{actor} restored a post.', { actor });
      return rich('{actor} restored {count, plural, one {# comment} other {# comments}}.', { actor, count });
    case 'erase':
      return count + postCount > 0
        ? rich('{actor} erased {postsAndComments} for good.', { actor, postsAndComments: things })
        : rich('{actor} erased text for good.', { actor });
    case 'move':
      return rich('{actor} moved {count, plural, one {# comment} other {# comments}}.', { actor, count });
    case 'lock':
      return isAboutPost
        ? rich('{actor} locked a thread of {count, plural, one {# comment} other {# comments}}.', { actor, count })
        : rich('{actor} locked a subtree of {count, plural, one {# comment} other {# comments}}.', { actor, count });
    case 'unlock':
      return isAboutPost
        ? rich('{actor} unlocked a thread of {count, plural, one {# comment} other {# comments}}.', { actor, count })
        : rich('{actor} unlocked a subtree of {count, plural, one {# comment} other {# comments}}.', { actor, count });
    case 'pin':
      return isAboutPost ? rich('{actor} pinned a post.', { actor }) : rich('{actor} pinned a comment.', { actor });
    case 'unpin':
      return isAboutPost ? rich('{actor} unpinned a post.', { actor }) : rich('{actor} unpinned a comment.', { actor });
    case 'delete-post':
      return count > 0
        ? rich('{actor} deleted a post with {count, plural, one {# comment} other {# comments}}.', { actor, count })
        : rich('{actor} deleted a post.', { actor });
    case 'ban':
      if (count + postCount === 0) return rich('{actor} banned a member.', { actor });
      return (
        <>
          {rich('{actor} banned a member and deleted {postsAndComments}.', { actor, postsAndComments: things })}
          {threadComments > 0 && ` ${alsoDeletedMessage(threadComments)}`}
        </>
      );
    case 'unban':
      return rich('{actor} lifted a ban.', { actor });
    case 'role':
      return rich('{actor} changed a role.', { actor });
    case 'reset-link':
      return rich('{actor} made a password-reset link.', { actor });
    case 'reset-factors':
      return rich('{actor} removed a member’s second factors.', { actor });
    case 'retag':
      return rich('{actor} changed a post’s tags.', { actor });
    case 'rename-tag':
      return tags?.after.length
        ? rich('{actor} renamed or merged a tag.', { actor })
        : rich('{actor} removed a tag.', { actor });
    case 'clear-profile':
      if (cleared === 'avatar') return rich('{actor} cleared the picture of a profile.', { actor });
      if (cleared === 'text') return rich('{actor} cleared the text and link of a profile.', { actor });
      return rich('{actor} cleared a part of a profile.', { actor });
    case 'assign-author':
      return rich('{actor} gave {postsAndComments} to a member.', { actor, postsAndComments: things });
    default:
      return kind satisfies never;
  }
}
