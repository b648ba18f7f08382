import { and, eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { savedComments } from '@/db/schema';
import { only, type Slice } from '../sql-parts';
import { isCommentPublic } from '../visibility';

const IS_PUBLIC = isCommentPublic(sql`comment_id`);

export async function setSaved(tx: Tx, memberId: number, commentId: number, saved: boolean): Promise<void> {
  const condition = and(eq(savedComments.memberId, memberId), eq(savedComments.commentId, commentId));
  if (saved) await tx.insert(savedComments).values({ memberId, commentId, savedAt: Date.now() }).onConflictDoNothing();
  else await tx.delete(savedComments).where(condition);
}

/** Counts only public comments. No page offers to unsave a hidden one, so it must not count towards the limit. */
export async function countSaved(db: Db, memberId: number): Promise<number> {
  const query = sql`select count(*) from saved_comments where member_id = ${memberId} and ${IS_PUBLIC}`;
  return only(await db.values<[number]>(query))[0];
}

/** The member's saved comments that are public, most recently saved first. */
export async function listSavedIds(db: Db, memberId: number, { limit, offset }: Slice): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select comment_id from saved_comments where member_id = ${memberId} and ${IS_PUBLIC}
    order by saved_at desc, comment_id desc limit ${limit} offset ${offset}`);
  return rows.flat();
}
