import { countDescendants, replyIdsOf } from '@/db/queries/comments/ancestry';
import type { CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { moveSubtrees } from '@/db/queries/comments/moves';
import type { LogDetails } from '@/db/vocabulary';
import { requireMember, requireModerator, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { mayHideOnly } from '../posts/hide-post';
import { recordStatusChange, NOT_REMOVED, type Logged } from '../moderation-log/record';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { commentToChange, noSuchComment } from './find';
import { canDeleteComment } from '../access/comment-permissions';
import { canReadComment } from '../access/visibility';

/** `lift` removes one comment and moves its replies up to its parent. */
export const DELETE_SCOPES = ['comment', 'subtree', 'lift'] as const;
type DeleteScope = (typeof DELETE_SCOPES)[number];

export interface Deletion {
  scope: DeleteScope;
  reason?: string;
  asSpam?: boolean;
}

export interface Deleted extends Logged {
  postId: number;
  parentId: number | null;
}

/** Marks comments as deleted; nothing is erased. The same delete sent again changes nothing. */
export function deleteComment(actor: Actor, id: number, { scope, reason, asSpam }: Deletion): Promise<Result<Deleted>> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    if (asSpam || scope === 'lift') requireModerator(actor);
    const { comment } = await commentToChange(tx, actor, id);
    if (!canDeleteComment(actor, comment)) {
      if (!canReadComment(actor, comment)) refuse('not-found', noSuchComment());
      refuse('forbidden', t('Only its author or a moderator can delete a comment.'));
    }

    const authorId = mayHideOnly(actor);
    if (scope === 'subtree' && authorId && (await countDescendants(tx, id, authorId)).visibleByOthers > 0) {
      refuse('forbidden', t('Other people have replied here, so you can delete only your own comment.'), 'scope');
    }
    const { postId, parentId } = comment;
    const logged = await recordStatusChange(tx, actor, asSpam ? 'spam' : 'delete', {
      which: { ...(scope === 'subtree' ? { subtreeOf: id } : { ids: [id] }), authorId, statuses: NOT_REMOVED },
      to: asSpam ? 'spam' : 'deleted',
      about: { postId, commentId: id, reason, details: scope === 'lift' ? await liftReplies(tx, comment) : {} },
    });
    return { postId, parentId, ...logged };
  });
}

async function liftReplies(tx: Tx, { id, postId, parentId }: CommentRow): Promise<LogDetails> {
  const ids = await replyIdsOf(tx, id);
  if (ids.length === 0) return {};
  await moveSubtrees(tx, { ids, fromPostId: postId, to: { postId, parentId } });
  return { move: { ids, from: { postId, parentId: id }, to: { postId, parentId } } };
}
