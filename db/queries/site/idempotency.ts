import { and, eq, gt } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { idempotencyKeys as keys } from '@/db/schema';

type KeyRow = typeof keys.$inferSelect;

/** Reads a key, and makes other requests that carry it wait for this transaction. */
export async function lockKey(tx: Tx, memberId: number, key: string): Promise<KeyRow | undefined> {
  await engine().lock(tx, `key ${memberId} ${key}`);
  const [row] = await tx
    .select()
    .from(keys)
    .where(and(eq(keys.memberId, memberId), eq(keys.key, key), gt(keys.expiresAt, Date.now())));
  return row;
}

export async function saveKey(tx: Tx, row: KeyRow): Promise<void> {
  await tx
    .insert(keys)
    .values(row)
    .onConflictDoUpdate({ target: [keys.memberId, keys.key], set: row });
}
