// What only guests have: the hash of an IP, and a history to hand to the account that they sign up for.
import { and, desc, eq, gt, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { guestIps, members } from '@/db/schema';
import { touchPost } from '../posts/versions';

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

/** Ties a ban on a guest's IP to the account that has taken over their ban, so that lifting that one ends both. */
export async function reassignIpBan(tx: Tx, guestId: number, memberId: number): Promise<void> {
  const row = await findGuestIp(tx, guestId);
  if (!row?.bannedUntil) return;
  await tx.delete(guestIps).where(eq(guestIps.memberId, guestId));
  await saveGuestIp(tx, { ...row, memberId });
}

/** The newest first. */
export async function guestsAt(db: Db, ipHash: string, limit: number): Promise<{ id: number; name: string }[]> {
  return db
    .select({ id: members.id, name: members.name })
    .from(guestIps)
    .innerJoin(members, eq(members.id, guestIps.memberId))
    .where(eq(guestIps.ipHash, ipHash))
    .orderBy(desc(members.id))
    .limit(limit);
}

/** The guests who have commented on a post. It may read the whole thread. */
export function guestsIn(db: Pick<Db, 'rows'>, postId: number): Promise<{ id: number; name: string }[]> {
  return db.rows(sql`
    select id, name from members
    where id in (select author_id from comments where post_id = ${postId} and author_id is not null) and kind = 'guest'`);
}

/** Only for a row that was inserted in this transaction, and that nothing refers to. */
export async function discardNewGuest(tx: Tx, id: number): Promise<void> {
  await tx.delete(members).where(and(eq(members.id, id), eq(members.kind, 'guest')));
}

/** Gives a guest's comments, log entries, notices and follows to another account. Whoever muted the guest mutes that. */
export async function reassignGuestHistory(tx: Tx, guestId: number, memberId: number): Promise<void> {
  const postIds = await tx.values<[number]>(sql`select distinct post_id from comments where author_id = ${guestId}`);
  for (const [postId] of postIds) {
    await tx.run(sql`
      update comments set author_id = ${memberId}, version = ${await touchPost(tx, postId)}
      where author_id = ${guestId} and post_id + 0 = ${postId}`);
  }
  for (const column of [sql`actor_id`, sql`member_id`]) {
    await tx.run(sql`update log_entries set ${column} = ${memberId} where ${column} = ${guestId}`);
  }
  await tx.run(sql`
    insert into muted_members (member_id, muted_id)
    select member_id, cast(${memberId} as integer) from muted_members where muted_id = ${guestId} and member_id <> ${memberId}
    on conflict do nothing`);
  // Where the member has a notice or a choice about the same thing, theirs stays.
  for (const table of [sql`notices`, sql`follows`]) {
    await tx.run(sql`
      update ${table} set member_id = ${memberId} where member_id = ${guestId} and not exists (
        select 1 from ${table} own where own.member_id = ${memberId}
          and (own.comment_id = ${table}.comment_id or own.post_id = ${table}.post_id))`);
  }
}
