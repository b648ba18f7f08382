import { and, eq } from 'drizzle-orm';
import type { CommentRow } from './comments';
import type { Tx } from '@/db/engine/engine';
import { comments, votes } from '@/db/schema';
import { touchScores } from '../posts/versions';

/** 0 withdraws a vote. */
export type Vote = 1 | 0 | -1;

/** Returns the comment's new score. */
export async function setVote(tx: Tx, comment: CommentRow, memberId: number, value: Vote): Promise<number> {
  const own = and(eq(votes.memberId, memberId), eq(votes.commentId, comment.id));
  const before = (await tx.select().from(votes).where(own))[0]?.value ?? 0;
  const ups = comment.ups + Number(value === 1) - Number(before === 1);
  const downs = comment.downs + Number(value === -1) - Number(before === -1);
  if (before !== value) {
    await tx.delete(votes).where(own);
    if (value !== 0) await tx.insert(votes).values({ memberId, commentId: comment.id, value });
    const version = await touchScores(tx, comment.postId);
    await tx.update(comments).set({ ups, downs, version }).where(eq(comments.id, comment.id));
  }
  return ups - downs + comment.baseScore;
}
