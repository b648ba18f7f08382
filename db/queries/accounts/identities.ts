import { and, eq, inArray, type SQL } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { lockMember } from './members';
import { identities } from '@/db/schema';

export type IdentityRow = typeof identities.$inferSelect;

/**
 * An issuer URL means the same server with or without a trailing slash, because both have the same discovery document.
 */
function spellingsOf(issuer: string): [bare: string, withSlash: string] {
  const bare = issuer.replace(/\/$/, '');
  return [bare, `${bare}/`];
}

function isFrom(issuer: string): SQL {
  return inArray(identities.issuer, spellingsOf(issuer));
}

export async function findIdentity(db: Db, issuer: string, subject: string): Promise<IdentityRow | undefined> {
  const rows = await db
    .select()
    .from(identities)
    .where(and(isFrom(issuer), eq(identities.subject, subject)));
  return rows.find((row) => row.issuer === issuer) ?? rows[0];
}

/** Reads an identity and locks it, so that no other transaction can add or remove it until this one ends. */
export async function lockIdentity(tx: Tx, issuer: string, subject: string): Promise<IdentityRow | undefined> {
  await engine().lock(tx, `identity ${issuer} ${subject}`);
  const identity = await findIdentity(tx, issuer, subject);
  if (!identity) return undefined;
  await lockMember(tx, identity.memberId);
  return findIdentity(tx, issuer, subject);
}

/** Returns each issuer both with and without a trailing slash. */
export async function issuersOf(db: Db, memberId: number): Promise<string[]> {
  const rows = await db.select().from(identities).where(eq(identities.memberId, memberId));
  return rows.flatMap(({ issuer }) => spellingsOf(issuer));
}

export async function insertIdentity(tx: Tx, identity: IdentityRow): Promise<void> {
  await tx.insert(identities).values(identity);
}

/** Without an issuer, deletes all of the member's identities. */
export async function deleteIdentities(tx: Tx, memberId: number, issuer?: string): Promise<void> {
  await tx.delete(identities).where(and(eq(identities.memberId, memberId), issuer ? isFrom(issuer) : undefined));
}
