// Moves comments back, for the undo of a move or of a delete that lifted replies.
import { findComment, updateComment } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { laterEntries, laterMoves, type LogEntry } from '@/db/queries/moderation/log';
import { positionsOf } from '@/db/queries/comments/moves';
import { findPostHead, updatePost } from '@/db/queries/posts/posts';
import { countStoredComments } from '@/db/queries/comments/thread';
import type { LogDetails } from '@/db/vocabulary';
import type { Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { canReadPost } from '../access/visibility';
import { relocate } from './move';
import { impossible } from '../moderation-log/record';

type LoggedMove = NonNullable<LogDetails['move']>;

interface MovedBack {
  count: number;
  /** Whether the move created a post that the undo did not delete. */
  keptPost: boolean;
}

export async function moveBack(tx: Tx, actor: Viewer, entry: LogEntry, move: LoggedMove): Promise<MovedBack> {
  const { ids, from, to, newPost, pinnedAt } = move;
  const [since, moving] = [await laterMoves(tx, entry.id), new Set(ids)];
  // Replies follow their parent to another post, so the post is compared only for top-level comments.
  const [position, ...elsewhere] = await positionsOf(tx, ids);
  const isWhereLeft = position?.parentId === to.parentId && (to.parentId !== null || position.postId === to.postId);
  if (!isWhereLeft || elsewhere.length > 0 || since.some((later) => later.ids.some((id) => moving.has(id))))
    impossible(t('This cannot be undone: the comments have been moved again since.'));

  const oldParent = from.parentId === null ? undefined : await findComment(tx, from.parentId);
  const oldPost = await findPostHead(tx, oldParent?.postId ?? from.postId);
  const presentPost = await findPostHead(tx, position.postId);
  if (!presentPost || !canReadPost(actor, presentPost))
    impossible(t('This cannot be undone: the post that they are in has been deleted or hidden.'));
  // Moving back must not hide public comments, because that could not be undone.
  if (!oldPost || (oldPost.status !== 'published' && oldPost.status !== presentPost.status))
    impossible(t('This cannot be undone: the post that they came from has been deleted or hidden.'));
  // Every move unpins, so a pin is a later action.
  const pins = await laterEntries(tx, entry.id, { kinds: ['pin', 'unpin'], commentIds: ids });
  if (pins.at(-1)?.kind === 'pin') impossible(t('This cannot be undone: it has been pinned since.'));

  const count = await relocate(tx, {
    ids,
    fromPostId: position.postId,
    to: { postId: oldPost.id, parentId: from.parentId },
    // The entry's saved `arrival` values are versions of the original post, so they apply only on a return to that
    // post.
    undoes: oldPost.id === from.postId ? entry.id : undefined,
  });
  const pinned = pinnedAt && pins.length === 0 ? await findComment(tx, ids[0] ?? 0) : undefined;
  if (pinned) await updateComment(tx, pinned, { pinnedAt });

  const keptPost = Boolean(newPost) && (await isInUse(tx, entry, to.postId, since));
  if (newPost && !keptPost) await updatePost(tx, to.postId, { status: 'deleted', removedAt: Date.now() });
  return { count, keptPost };
}

/** Whether anyone has edited the move's new post, commented in it or acted on it. */
async function isInUse(tx: Tx, entry: LogEntry, postId: number, movesSince: LoggedMove[]): Promise<boolean> {
  return (
    (await findPostHead(tx, postId))?.revision !== 0 ||
    (await countStoredComments(tx, postId)) > 0 ||
    (await laterEntries(tx, entry.id, { postId })).length > 0 ||
    // Undoing a later move out of the post would need it.
    movesSince.some(({ from }) => from.postId === postId && from.parentId === null)
  );
}
