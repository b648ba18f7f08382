// Guests' hashed IPs, and the transfer of a guest's rows to the account that they sign up for.
import { and, desc, eq, gt, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { Db, Tx } from '@/db/engine/engine';
import { splitColumns } from '@/db/policies';
import { guestIps, members } from '@/db/schema';
import { REFERENCES } from '@/db/tables';
import { touchPost } from '../posts/versions';
import { idList } from '../sql-parts';

export type GuestIp = typeof guestIps.$inferSelect;

export async function findGuestIp(db: Db, memberId: number): Promise<GuestIp | undefined> {
  const [row] = await db.select().from(guestIps).where(eq(guestIps.memberId, memberId));
  return row;
}

export async function saveGuestIp(tx: Tx, row: GuestIp): Promise<void> {
  await tx.insert(guestIps).values(row).onConflictDoUpdate({ target: guestIps.memberId, set: row });
}

/** Whether a ban covers the IP. Lifting or undoing the guest's ban ends that too. */
export async function isIpBanned(db: Db, ipHash: string, now: number): Promise<boolean> {
  const rows = await db
    .select({ id: members.id })
    .from(guestIps)
    .innerJoin(members, eq(members.id, guestIps.memberId))
    .where(and(eq(guestIps.ipHash, ipHash), gt(guestIps.bannedUntil, now), gt(members.bannedUntil, now)))
    .limit(1);
  return rows.length > 0;
}

/** Moves a guest's IP ban to the member who inherited their ban, so that unbanning the member ends both. */
export async function reassignIpBan(tx: Tx, guestId: number, memberId: number): Promise<void> {
  const row = await findGuestIp(tx, guestId);
  if (!row?.bannedUntil) return;
  await tx.delete(guestIps).where(eq(guestIps.memberId, guestId));
  await saveGuestIp(tx, { ...row, memberId });
}

/** The guests who last wrote from this IP, newest first. */
export async function guestsAt(db: Db, ipHash: string, limit: number): Promise<{ id: number; name: string }[]> {
  return db
    .select({ id: members.id, name: members.name })
    .from(guestIps)
    .innerJoin(members, eq(members.id, guestIps.memberId))
    .where(eq(guestIps.ipHash, ipHash))
    .orderBy(desc(members.id))
    .limit(limit);
}

export function guestsAmong(db: Pick<Db, 'rows'>, ids: number[]): Promise<{ id: number; name: string }[]> {
  return db.rows(sql`select id, name from members where id in (${idList(ids)}) and kind = 'guest'`);
}

/** Only for a row that was inserted in this transaction, and that nothing refers to. */
export async function discardNewGuest(tx: Tx, id: number): Promise<void> {
  await tx.delete(members).where(and(eq(members.id, id), eq(members.kind, 'guest')));
}

export async function reassignComments(tx: Tx, guestId: number, memberId: number): Promise<void> {
  const postIds = await tx.values<[number]>(sql`select distinct post_id from comments where author_id = ${guestId}`);
  for (const [postId] of postIds) {
    await tx.run(sql`
      update comments set author_id = ${memberId}, version = ${await touchPost(tx, postId)}
      where author_id = ${guestId} and post_id + 0 = ${postId}`);
  }
}

/** Gives a guest's rows to a member, as the registry's `onSignUp` policies say. */
export async function reassignRows(tx: Tx, guestId: number, memberId: number): Promise<void> {
  const ofMembers = REFERENCES.filter((reference) => reference.to === 'members');
  for (const { table, column, onSignUp } of ofMembers) {
    const [rows, owner] = [sql.raw(table), sql.raw(column)];
    const update = sql`update ${rows} set ${owner} = ${memberId} where ${owner} = ${guestId}`;
    if (onSignUp === 'move') await tx.run(update);
    if (typeof onSignUp === 'string' || 'custom' in onSignUp) continue;
    for (const name of splitColumns(onSignUp.moveUnlessSame).map(toSnakeCase)) {
      const same = sql.raw(`own.${name} = ${table}.${name}`);
      update.append(sql` and not exists (select 1 from ${rows} own where own.${owner} = ${memberId} and ${same})`);
      // A row that links two members, such as a mute, must not link the new member to themselves.
      if (ofMembers.some((other) => other.table === table && other.column === name))
        update.append(sql` and ${sql.raw(name)} is distinct from ${memberId}`);
    }
    await tx.run(update);
  }
}
