import { setTimeout as sleep } from 'node:timers/promises';
import { transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';

/** A batch ends at this many comments or characters, so that a member's reply never waits long behind it. */
export const BATCH_ROWS = 500;
export const BATCH_LENGTH = 500_000;

/** Longer than the interval at which another process asks for the write lock. */
const PAUSE_MS = 5;

export async function writeBatch<Value>(work: (tx: Tx) => Promise<Value>): Promise<Value> {
  const value = await transaction(work);
  await sleep(PAUSE_MS);
  return value;
}
