import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { visits } from '@/db/schema';

export type VisitRow = typeof visits.$inferSelect;
export type Visit = Pick<VisitRow, 'seen' | 'baseline' | 'visitedAt'>;

export async function findVisit(db: Db, memberId: number, postId: number): Promise<Visit | undefined> {
  const [row] = await db.rows<Visit>(sql`
    select seen, baseline, visited_at as "visitedAt" from visits where member_id = ${memberId} and post_id = ${postId}`);
  return row;
}

export async function saveVisit(tx: Tx, visit: VisitRow): Promise<void> {
  await tx
    .insert(visits)
    .values(visit)
    .onConflictDoUpdate({ target: [visits.memberId, visits.postId], set: visit });
}
