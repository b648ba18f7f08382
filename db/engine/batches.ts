// Splits long work into short steps, so that other requests are served meanwhile.
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { transaction } from './connection';
import type { Tx } from './engine';

/** Longer than the interval at which another process retries SQLite's write lock. */
const PAUSE_MS = 5;

/**
 * Lets waiting requests run. One immediate is not enough: a request starts in the event loop's poll phase, and its
 * first immediate runs before the loop polls again.
 */
export async function yieldToEventLoop(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Splits a list into batches, and yields to the event loop before each. */
export async function* batchesOf<Item>(items: Item[], size: number): AsyncGenerator<Item[]> {
  for (let start = 0; start < items.length; start += size) {
    await yieldToEventLoop();
    yield items.slice(start, start + size);
  }
}

/** Pauses for at least `ms`, and long enough for a waiting writer in any process to get the lock. */
export function pauseForWriters(ms = 0): Promise<void> {
  return sleep(Math.max(ms, PAUSE_MS));
}

/** Runs one transaction of a long job, and then pauses for other writers. */
export async function writeBatch<Value>(work: (tx: Tx) => Promise<Value>, mode?: 'concurrent'): Promise<Value> {
  const value = await transaction(work, mode);
  await pauseForWriters();
  return value;
}
