import { and, eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { idList } from '../sql-parts';
import { follows } from '@/db/schema';
import type { FollowMode } from '@/db/vocabulary';

export type FollowTarget = { postId: number } | { commentId: number };

export async function setFollow(tx: Tx, memberId: number, target: FollowTarget, mode?: FollowMode): Promise<void> {
  const isTarget = 'postId' in target ? eq(follows.postId, target.postId) : eq(follows.commentId, target.commentId);
  await tx.delete(follows).where(and(eq(follows.memberId, memberId), isTarget));
  const follow = mode && { memberId, ...target, mode };
  if (follow) await tx.insert(follows).values(follow).onConflictDoNothing();
}

export async function findFollow(db: Db, memberId: number, target: FollowTarget): Promise<FollowMode | undefined> {
  const isTarget = 'postId' in target ? sql`post_id = ${target.postId}` : sql`comment_id = ${target.commentId}`;
  const [row] = await db.values<[FollowMode]>(
    sql`select mode from follows where ${isTarget} and member_id = ${memberId}`,
  );
  return row?.[0];
}

/** All members' follow and mute settings for the post and for these comments. */
export function followsOf(
  db: Db,
  postId: number,
  commentIds: number[],
): Promise<[memberId: number, commentId: number | null, mode: FollowMode][]> {
  return db.values(sql`
    select member_id, comment_id, mode from follows where post_id = ${postId} or comment_id in (${idList(commentIds)})`);
}
