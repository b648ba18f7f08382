import { and, eq, gt } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { keptTexts } from '@/db/schema';

export async function insertUnsentText(tx: Tx, row: typeof keptTexts.$inferInsert): Promise<void> {
  await tx.insert(keptTexts).values(row);
}

export async function findUnsentText(db: Db, tokenHash: string, now: number): Promise<string | undefined> {
  const [row] = await db
    .select()
    .from(keptTexts)
    .where(and(eq(keptTexts.tokenHash, tokenHash), gt(keptTexts.expiresAt, now)));
  return row?.body;
}

export async function deleteUnsentText(tx: Tx, tokenHash: string): Promise<void> {
  await tx.delete(keptTexts).where(eq(keptTexts.tokenHash, tokenHash));
}
