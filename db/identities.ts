import { and, eq } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { identities } from './schema';

export type IdentityRow = typeof identities.$inferSelect;

export async function findIdentity(db: Db, issuer: string, subject: string): Promise<IdentityRow | undefined> {
  const [row] = await db
    .select()
    .from(identities)
    .where(and(eq(identities.issuer, issuer), eq(identities.subject, subject)));
  return row;
}

export async function issuersOf(db: Db, memberId: number): Promise<string[]> {
  return (await db.select().from(identities).where(eq(identities.memberId, memberId))).map(({ issuer }) => issuer);
}

export async function insertIdentity(tx: Tx, identity: IdentityRow): Promise<void> {
  await tx.insert(identities).values(identity);
}

/** Without an issuer, all of the member's. */
export async function deleteIdentities(tx: Tx, memberId: number, issuer?: string): Promise<void> {
  await tx
    .delete(identities)
    .where(and(eq(identities.memberId, memberId), issuer ? eq(identities.issuer, issuer) : undefined));
}
