import { and, eq, or, sql } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { idList } from './fragments';
import { follows } from './schema';
import type { FollowMode } from './vocabulary';

export type FollowRow = typeof follows.$inferSelect;
export type FollowTarget = { postId: number } | { commentId: number };

export async function setFollow(tx: Tx, memberId: number, target: FollowTarget, mode?: FollowMode): Promise<void> {
  const isTarget = 'postId' in target ? eq(follows.postId, target.postId) : eq(follows.commentId, target.commentId);
  await tx.delete(follows).where(and(eq(follows.memberId, memberId), isTarget));
  if (mode)
    await tx
      .insert(follows)
      .values({ memberId, ...target, mode })
      .onConflictDoNothing();
}

export async function findFollow(db: Db, memberId: number, target: FollowTarget): Promise<FollowMode | undefined> {
  const isTarget = 'postId' in target ? sql`post_id = ${target.postId}` : sql`comment_id = ${target.commentId}`;
  const [row] = await db.values<[FollowMode]>(
    sql`select mode from follows where ${isTarget} and member_id = ${memberId}`,
  );
  return row?.[0];
}

/** Everyone's choices about the post and about these comments. */
export async function followsOf(db: Db, postId: number, commentIds: number[]): Promise<FollowRow[]> {
  return db
    .select()
    .from(follows)
    .where(or(eq(follows.postId, postId), sql`${follows.commentId} in (${idList(commentIds)})`));
}
