import { desc, eq } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { only } from '../sql-parts';
import { importJobs } from '@/db/schema';

export type JobRow = typeof importJobs.$inferSelect;

export async function insertJob(tx: Tx, fileName: string, state: object): Promise<number> {
  const now = Date.now();
  const job = { fileName, state, createdAt: now, updatedAt: now };
  return only(await tx.insert(importJobs).values(job).returning({ id: importJobs.id })).id;
}

export async function findJob(db: Db, id: number): Promise<JobRow | undefined> {
  const [row] = await db.select().from(importJobs).where(eq(importJobs.id, id));
  return row;
}

/** Newest first. */
export async function listJobs(db: Db, limit: number): Promise<JobRow[]> {
  return db.select().from(importJobs).orderBy(desc(importJobs.id)).limit(limit);
}

export async function updateJob(tx: Tx, id: number, state: object): Promise<void> {
  await tx.update(importJobs).set({ state, updatedAt: Date.now() }).where(eq(importJobs.id, id));
}

export async function deleteJob(tx: Tx, id: number): Promise<void> {
  await tx.delete(importJobs).where(eq(importJobs.id, id));
}
