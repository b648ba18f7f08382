// Second factors: a member's authenticator app, passkeys and recovery codes. Lock the member before changing them.
import { and, asc, eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { authenticators, passkeys, recoveryCodes } from '@/db/schema';

export type AuthenticatorRow = typeof authenticators.$inferSelect;
export type PasskeyRow = typeof passkeys.$inferSelect;

export interface Factors {
  authenticator?: AuthenticatorRow;
  passkeys: PasskeyRow[];
  recoveryCodeHashes: string[];
}

/** Recovery codes alone do not count. */
export async function hasSecondFactor(db: Db, memberId: number): Promise<boolean> {
  const rows = await db.values(sql`
    select 1 from authenticators where member_id = ${memberId}
    union all select 1 from passkeys where member_id = ${memberId} limit 1`);
  return rows.length > 0;
}

export async function factorsOf(db: Db, memberId: number): Promise<Factors> {
  const codes = await db.select().from(recoveryCodes).where(eq(recoveryCodes.memberId, memberId));
  return {
    authenticator: (await db.select().from(authenticators).where(eq(authenticators.memberId, memberId)))[0],
    passkeys: await db.select().from(passkeys).where(eq(passkeys.memberId, memberId)).orderBy(asc(passkeys.id)),
    recoveryCodeHashes: codes.map(({ codeHash }) => codeHash),
  };
}

/** Gives one account's factors to another that has none. */
export async function copyFactors(tx: Tx, factors: Factors, memberId: number): Promise<void> {
  if (factors.authenticator) await saveAuthenticator(tx, { ...factors.authenticator, memberId });
  for (const passkey of factors.passkeys) await insertPasskey(tx, { ...passkey, id: undefined, memberId });
  if (await hasSecondFactor(tx, memberId)) await replaceRecoveryCodes(tx, memberId, factors.recoveryCodeHashes);
}

export async function deleteFactors(tx: Tx, memberId: number): Promise<void> {
  for (const table of [authenticators, passkeys, recoveryCodes])
    await tx.delete(table).where(eq(table.memberId, memberId));
}

export async function saveAuthenticator(tx: Tx, row: AuthenticatorRow): Promise<void> {
  await tx.insert(authenticators).values(row).onConflictDoUpdate({ target: authenticators.memberId, set: row });
}

export async function deleteAuthenticator(tx: Tx, memberId: number): Promise<void> {
  await tx.delete(authenticators).where(eq(authenticators.memberId, memberId));
}

export async function findPasskey(db: Db, credentialId: string): Promise<PasskeyRow | undefined> {
  return (await db.select().from(passkeys).where(eq(passkeys.credentialId, credentialId)))[0];
}

/** Returns false if the credential is already registered. */
export async function insertPasskey(tx: Tx, passkey: typeof passkeys.$inferInsert): Promise<boolean> {
  return (await tx.insert(passkeys).values(passkey).onConflictDoNothing().returning({ id: passkeys.id })).length > 0;
}

export async function recordPasskeyUse(tx: Tx, id: number, signCount: number): Promise<void> {
  await tx.update(passkeys).set({ signCount, usedAt: Date.now() }).where(eq(passkeys.id, id));
}

export async function deletePasskey(tx: Tx, id: number): Promise<void> {
  await tx.delete(passkeys).where(eq(passkeys.id, id));
}

export async function replaceRecoveryCodes(tx: Tx, memberId: number, hashes: string[]): Promise<void> {
  await tx.delete(recoveryCodes).where(eq(recoveryCodes.memberId, memberId));
  for (const codeHash of hashes) await tx.insert(recoveryCodes).values({ memberId, codeHash });
}

/** Returns whether the member had that code. */
export async function deleteRecoveryCode(tx: Tx, memberId: number, codeHash: string): Promise<boolean> {
  const isIt = and(eq(recoveryCodes.memberId, memberId), eq(recoveryCodes.codeHash, codeHash));
  return (await tx.delete(recoveryCodes).where(isIt).returning()).length > 0;
}
