import { eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { postPins } from '@/db/schema';
import { only } from '../sql-parts';
import { isListed } from '../visibility';
import { touchPost } from './versions';

export async function isPostPinned(db: Db, postId: number): Promise<boolean> {
  return (await db.select().from(postPins).where(eq(postPins.postId, postId))).length > 0;
}

/** Counts only listed posts. A hidden post keeps its pin in case it is restored. */
export async function countPinnedPosts(db: Db): Promise<number> {
  const query = sql`select count(*) from post_pins where ${isListed(sql`post_id`)}`;
  return only(await db.values<[number]>(query))[0];
}

export async function setPostPin(tx: Tx, postId: number, pinned: boolean): Promise<void> {
  if (pinned) await tx.insert(postPins).values({ postId, pinnedAt: Date.now() });
  else await tx.delete(postPins).where(eq(postPins.postId, postId));
  await touchPost(tx, postId);
}
