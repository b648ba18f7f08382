// Members' reports of comments and of posts. Each kind has a table of the same shape.
import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { idList } from './sql-parts';
import type { FlagKey } from './vocabulary';

export type Flagged = 'comment' | 'post';

const tableOf = (kind: Flagged): SQL => sql.raw(kind === 'post' ? 'post_flags' : 'flags');
const subjectOf = (kind: Flagged): SQL => sql.raw(`${kind}_id`);

/** Returns whether the flag is new. A member can flag each comment or post only once. */
export async function insertFlag(tx: Tx, kind: Flagged, [id, memberId]: FlagKey, reason: string): Promise<boolean> {
  const inserted = await tx.run(sql`
    insert into ${tableOf(kind)} (${subjectOf(kind)}, member_id, reason, created_at)
    values (${id}, ${memberId}, ${reason}, ${Date.now()}) on conflict do nothing`);
  return inserted > 0;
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

export async function reopenFlags(tx: Tx, kind: Flagged, keys: FlagKey[]): Promise<void> {
  for (const [id, memberId] of keys) {
    await tx.run(
      sql`update ${tableOf(kind)} set settled_at = null where ${subjectOf(kind)} = ${id} and member_id = ${memberId}`,
    );
  }
}

export function flagsBy(db: Db, kind: Flagged, memberId: number): Promise<[subjectId: number, reason: string][]> {
  return db.values(
    sql`select ${subjectOf(kind)}, reason from ${tableOf(kind)} where member_id = ${memberId} order by 1`,
  );
}
