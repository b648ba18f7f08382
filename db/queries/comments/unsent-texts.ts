import { and, eq, gt } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { unsentTexts } from '@/db/schema';

export async function insertUnsentText(tx: Tx, row: typeof unsentTexts.$inferInsert): Promise<void> {
  await tx.insert(unsentTexts).values(row);
}

export async function findUnsentText(db: Db, tokenHash: string, now: number): Promise<string | undefined> {
  const [row] = await db
    .select()
    .from(unsentTexts)
    .where(and(eq(unsentTexts.tokenHash, tokenHash), gt(unsentTexts.expiresAt, now)));
  return row?.body;
}

export async function deleteUnsentText(tx: Tx, tokenHash: string): Promise<void> {
  await tx.delete(unsentTexts).where(eq(unsentTexts.tokenHash, tokenHash));
}
