import { eq } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { jobFailures } from '@/db/schema';

type JobFailure = typeof jobFailures.$inferSelect;

export async function findJobFailure(db: Db, job: string): Promise<JobFailure | undefined> {
  return (await db.select().from(jobFailures).where(eq(jobFailures.chore, job)))[0];
}

export async function saveJobFailure(tx: Tx, failure: JobFailure): Promise<void> {
  await tx.insert(jobFailures).values(failure).onConflictDoUpdate({ target: jobFailures.chore, set: failure });
}

export async function deleteJobFailure(tx: Tx, job: string): Promise<void> {
  await tx.delete(jobFailures).where(eq(jobFailures.chore, job));
}
