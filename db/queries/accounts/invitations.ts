import { and, desc, eq, gt, lt, sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { invitations, members } from '@/db/schema';
import { only } from '../sql-parts';

export type ListedInvitation = Omit<typeof invitations.$inferSelect, 'tokenHash' | 'memberId'> & { invitedBy: string };

function isLive(tokenHash?: string): SQL | undefined {
  return and(
    tokenHash === undefined ? undefined : eq(invitations.tokenHash, tokenHash),
    gt(invitations.expiresAt, Date.now()),
    lt(invitations.uses, invitations.mostUses),
  );
}

export async function insertInvitation(tx: Tx, invitation: typeof invitations.$inferInsert): Promise<number> {
  return only(await tx.insert(invitations).values(invitation).returning({ id: invitations.id })).id;
}

/** The invitations that still work, newest first. */
export async function listInvitations(db: Db): Promise<ListedInvitation[]> {
  const { id, note, uses, mostUses, createdAt, expiresAt } = invitations;
  return db
    .select({ id, note, uses, mostUses, createdAt, expiresAt, invitedBy: members.name })
    .from(invitations)
    .innerJoin(members, eq(members.id, invitations.memberId))
    .where(isLive())
    .orderBy(desc(id));
}

export async function hasLiveInvitation(db: Db, tokenHash: string): Promise<boolean> {
  return (await db.select({ id: invitations.id }).from(invitations).where(isLive(tokenHash))).length > 0;
}

/** Counts one use, and returns whether one was left. It is one statement, so the last use cannot go to two people. */
export async function consumeInvitation(tx: Tx, tokenHash: string): Promise<boolean> {
  return (await tx.run(sql`update invitations set uses = uses + 1 where ${isLive(tokenHash)}`)) > 0;
}

export async function deleteInvitation(tx: Tx, id: number): Promise<void> {
  await tx.delete(invitations).where(eq(invitations.id, id));
}

export async function deleteInvitationsOf(tx: Tx, memberId: number): Promise<void> {
  await tx.delete(invitations).where(eq(invitations.memberId, memberId));
}
