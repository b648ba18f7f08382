import { sql } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import { only, type Slice } from '../sql-parts';
import { IS_LISTED } from '../visibility';

/** Reads the listed posts in id order. It runs in the background, because it may scan every post. */
export async function readPostDates({ limit, offset }: Slice): Promise<[id: number, activeAt: number][]> {
  // One aggregated value is much faster to transfer than a row for each post.
  const rows = await engine().background.rows<{ pairs: string }>(sql`
    select coalesce(string_agg('[' || id || ',' || active_at || ']', ',' order by id), '') as pairs
    from (select id, active_at from posts where ${IS_LISTED} order by id limit ${limit} offset ${offset}) listed`);
  return JSON.parse(`[${only(rows).pairs}]`);
}
