import { and, asc, eq, gt, inArray, lte } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { only } from '../sql-parts';
import { attempts } from '@/db/schema';

/** The expiry times after `now` and up to `latest`, soonest first. */
export async function attemptExpiries(db: Db, bucket: string, now: number, latest: number): Promise<number[]> {
  const rows = await db
    .select({ expiresAt: attempts.expiresAt })
    .from(attempts)
    .where(and(eq(attempts.bucket, bucket), gt(attempts.expiresAt, now), lte(attempts.expiresAt, latest)))
    .orderBy(asc(attempts.expiresAt));
  return rows.map(({ expiresAt }) => expiresAt);
}

export async function insertAttempt(tx: Tx, bucket: string, expiresAt: number): Promise<number> {
  return only(await tx.insert(attempts).values({ bucket, expiresAt }).returning({ id: attempts.id })).id;
}

export async function deleteAttempts(tx: Tx, ids: number[]): Promise<void> {
  await tx.delete(attempts).where(inArray(attempts.id, ids));
}

export async function emptyBucket(tx: Tx, bucket: string): Promise<void> {
  await tx.delete(attempts).where(eq(attempts.bucket, bucket));
}
