// An undo can take seconds. If it affects only comments, it locks just their threads, so that other writes can
// continue.
import { postIdsOfEntry } from '@/db/queries/comments/comment-status';
import type { Tx } from '@/db/engine/engine';
import type { LogEntry } from '@/db/queries/moderation/log';
import { lockPost } from '@/db/queries/posts/posts';
import { postIdsIn } from '../moderation-log/record';

export function concernsOnlyComments({ kind, postId, details }: LogEntry): boolean {
  return ['delete', 'spam', 'restore', 'move'].includes(kind) && postId !== null && postIdsIn(details).length === 0;
}

/** Locks the posts that an entry refers to, and those that currently contain its comments. */
export async function lockThreadsOf(tx: Tx, { id, postId, commentId, details: { move } }: LogEntry): Promise<void> {
  const commentIds = [commentId, move?.from.parentId, ...(move?.ids ?? [])].filter((one) => typeof one === 'number');
  const locked = new Set<number>();
  let wanted = [postId, move?.from.postId].filter((one) => typeof one === 'number');
  // A comment can be moved until its post is locked, so this looks again after each round.
  while (wanted.length > 0) {
    for (const next of wanted.sort((a, b) => a - b)) {
      await lockPost(tx, next);
      locked.add(next);
    }
    wanted = (await postIdsOfEntry(tx, id, commentIds)).filter((one) => !locked.has(one));
  }
}
