import type { CommentRow } from '@/db/queries/comments/comments';
import { hasRole, isAuthor, isGuest, isModerator, type Actor } from './viewer';
import { t } from '../core/language/translate';
import type { Settings } from '../core/settings/settings';
import { MINUTE } from '../core/runtime/time';

type Comment = Pick<CommentRow, 'status' | 'authorId'>;

export function canDeleteComment(actor: Actor, comment: Comment): boolean {
  return hasRole(actor, 'member') && (isAuthor(actor, comment) || isModerator(actor));
}

/** Whether the actor may vote on the comment or flag it. */
export function canJudgeComment(actor: Actor, comment: Comment): boolean {
  return hasRole(actor, 'member') && !isGuest(actor) && !isAuthor(actor, comment) && comment.status === 'visible';
}

export function whyNotEditable(
  actor: Actor,
  comment: Pick<CommentRow, 'authorId' | 'createdAt'>,
  { editMinutes, guestComments }: Settings,
): string | undefined {
  if (!hasRole(actor, 'member') || !isAuthor(actor, comment)) return t('Only its author can edit a comment.');
  if (isGuest(actor) && guestComments === 'off') return t('This site no longer takes comments from guests.');
  const isLate = editMinutes > 0 && Date.now() > comment.createdAt + editMinutes * MINUTE;
  return isLate
    ? t('A comment can be edited for {minutes, plural, one {# minute} other {# minutes}} after it is posted.', {
        minutes: editMinutes,
      })
    : undefined;
}

export function whyBranchClosed(actor: Actor, lineage: { lockedAt: number | null }[]): string | undefined {
  const isLocked = lineage.some(({ lockedAt }) => lockedAt !== null);
  return isLocked && !isModerator(actor) ? t('This part of the thread is locked.') : undefined;
}
