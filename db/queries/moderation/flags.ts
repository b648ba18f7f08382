// Members' reports of comments and of posts. Each kind has a table of the same shape.
import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { idList } from '../sql-parts';
import type { FlagKey } from '@/db/vocabulary';

export type Flagged = 'comment' | 'post';

const tableOf = (kind: Flagged): SQL => sql.raw(kind === 'post' ? 'post_flags' : 'flags');
const subjectOf = (kind: Flagged): SQL => sql.raw(`${kind}_id`);

/** Returns whether the flag is new. A member can flag a text again only after it has been edited. */
export async function insertFlag(tx: Tx, kind: Flagged, [id, memberId]: FlagKey, reason: string): Promise<boolean> {
  const table = tableOf(kind);
  const inserted = await tx.run(sql`
    insert into ${table} (${subjectOf(kind)}, member_id, reason, created_at)
    values (${id}, ${memberId}, ${reason}, ${Date.now()})
    on conflict (${subjectOf(kind)}, member_id) do update
    set reason = excluded.reason, created_at = excluded.created_at, settled_at = null
    where coalesce(${table}.settled_at, ${table}.created_at) < (select edited_at from ${sql.raw(`${kind}s`)} where id = ${id})`);
  return inserted > 0;
}

/** Lets members flag a post again after an edit that has not set its `editedAt`. */
export async function deleteSettledPostFlags(tx: Tx, postId: number): Promise<void> {
  await tx.run(sql`delete from post_flags where post_id = ${postId} and settled_at is not null`);
}

export interface OpenFlag {
  subjectId: number;
  member: string;
  reason: string;
}

export function openFlagsOf(db: Db, kind: Flagged, ids: number[]): Promise<OpenFlag[]> {
  return db.rows(sql`
    select ${subjectOf(kind)} as "subjectId", members.name as member, flag.reason
    from ${tableOf(kind)} flag join members on members.id = flag.member_id
    where ${subjectOf(kind)} in (${idList(ids)}) and settled_at is null order by flag.created_at`);
}

/** Returns the flags that were open. */
export function settleFlags(tx: Tx, kind: Flagged, ids: number[]): Promise<FlagKey[]> {
  return tx.values(sql`
    update ${tableOf(kind)} set settled_at = ${Date.now()}
    where ${subjectOf(kind)} in (${idList(ids)}) and settled_at is null returning ${subjectOf(kind)}, member_id`);
}

/** Reopens flags that were settled at the given time, except those raised again since. Returns their number. */
export async function reopenFlags(tx: Tx, kind: Flagged, keys: FlagKey[], settledAt: number): Promise<number> {
  let count = 0;
  for (const [id, memberId] of keys) {
    count += await tx.run(sql`
      update ${tableOf(kind)} set settled_at = null
      where ${subjectOf(kind)} = ${id} and member_id = ${memberId} and created_at <= ${settledAt}`);
  }
  return count;
}
