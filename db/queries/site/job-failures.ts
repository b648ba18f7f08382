import { eq } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { choreFailures } from '@/db/schema';

export type ChoreFailure = typeof choreFailures.$inferSelect;

export async function findChoreFailure(db: Db, chore: string): Promise<ChoreFailure | undefined> {
  return (await db.select().from(choreFailures).where(eq(choreFailures.chore, chore)))[0];
}

export async function saveChoreFailure(tx: Tx, failure: ChoreFailure): Promise<void> {
  await tx.insert(choreFailures).values(failure).onConflictDoUpdate({ target: choreFailures.chore, set: failure });
}

export async function deleteChoreFailure(tx: Tx, chore: string): Promise<void> {
  await tx.delete(choreFailures).where(eq(choreFailures.chore, chore));
}
