import { sql } from 'drizzle-orm';
import type { Db } from '@/db/engine/engine';
import { IS_THREAD_PUBLIC } from '../visibility';

export async function countVisibleComments(db: Db): Promise<number> {
  const [row] = await db.values<[number | null]>(sql`select sum(comment_count) from posts where ${IS_THREAD_PUBLIC}`);
  return row?.[0] ?? 0;
}

/** Visible comments written in each period since `start`, by the period's index. Empty periods are left out. */
export function commentsPerPeriod(db: Db, start: number, length: number): Promise<[index: number, total: number][]> {
  return db.values(sql`
    select (created_at - cast(${start} as bigint)) / cast(${length} as bigint), count(*)
    from comments where created_at >= ${start} and status = 'visible' group by 1`);
}
