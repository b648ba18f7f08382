import { findComment, postIdOfComment, type CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { lockPost, type PostHead } from '@/db/queries/posts/posts';
import type { Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { canReadComment, canReadPost } from '../access/visibility';
import { refuse } from '../core/use-case';

export function noSuchComment(): string {
  return t('That comment does not exist, or has been deleted.');
}

export interface Located {
  comment: CommentRow;
  post: PostHead;
}

/** Reads a comment of any status, in a post that the actor may see, and locks its thread. */
export async function commentToChange(tx: Tx, actor: Actor, id: number): Promise<Located> {
  const postId = await postIdOfComment(tx, id);
  const post = postId === undefined ? undefined : await lockPost(tx, postId);
  const comment = await findComment(tx, id);
  // It was moved while this transaction waited for the lock.
  if (comment && comment.postId !== postId) return commentToChange(tx, actor, id);
  return post && comment && canReadPost(actor, post) ? { comment, post } : refuse('not-found', noSuchComment());
}

export async function readableCommentToChange(tx: Tx, actor: Actor, id: number): Promise<Located> {
  const located = await commentToChange(tx, actor, id);
  return canReadComment(actor, located.comment) ? located : refuse('not-found', noSuchComment());
}
