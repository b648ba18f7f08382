import { and, eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import type { MemberRow } from './members';
import { members, mutedMembers } from '@/db/schema';

export async function setMuted(tx: Tx, memberId: number, mutedId: number, muted: boolean): Promise<void> {
  if (muted) await tx.insert(mutedMembers).values({ memberId, mutedId }).onConflictDoNothing();
  else await tx.delete(mutedMembers).where(and(eq(mutedMembers.memberId, memberId), eq(mutedMembers.mutedId, mutedId)));
}

export async function idsMutedBy(db: Db, memberId: number): Promise<number[]> {
  const query = sql`select muted_id from muted_members where member_id = ${memberId} order by 1`;
  return (await db.values<[number]>(query)).flat();
}

export async function listMutedBy(db: Db, memberId: number): Promise<MemberRow[]> {
  const rows = await db
    .select({ member: members })
    .from(mutedMembers)
    .innerJoin(members, eq(members.id, mutedMembers.mutedId))
    .where(eq(mutedMembers.memberId, memberId))
    .orderBy(members.id);
  return rows.map(({ member }) => member);
}
