import { settleFlags } from '@/db/queries/moderation/flags';
import { requireModerator, type Actor } from '../access/viewer';
import { commentToChange } from '../comments/find';
import { t } from '../core/language/translate';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { recordStatusChange, REMOVED, UNCHANGED, type Logged } from '../moderation-log/record';

/** Restores a deleted or spam comment. With `subtree`, it also restores the replies that the same action removed. */
export function restoreComment(
  actor: Actor,
  id: number,
  { scope, reason }: { scope: 'comment' | 'subtree'; reason?: string },
): Promise<Result<Logged>> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    const { comment } = await commentToChange(tx, actor, id);
    if (!REMOVED.includes(comment.status)) return UNCHANGED;
    if (comment.erasedAt !== null) refuse('conflict', t('The text of this comment has been erased for good.'));
    const { entryId, postId } = comment;
    const withReplies = scope === 'subtree' && entryId !== null;
    return recordStatusChange(tx, actor, 'restore', {
      which: withReplies ? { subtreeOf: id, entryId, statuses: REMOVED } : { ids: [id] },
      to: withReplies ? 'earlier' : 'visible',
      about: { postId, commentId: id, reason, details: { flags: await settleFlags(tx, 'comment', [id]) } },
    });
  });
}
