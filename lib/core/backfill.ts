// A backfill brings stored rows up to date in small batches while the site runs. Its progress is stored in the database,
// so it survives a restart and any instance can continue it.
import { isDeepStrictEqual } from 'node:util';
import { pauseForWriters } from '@/db/engine/batches';
import { reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';

/** Stores a prepared batch, and the progress after it. */
export type StoreBatch = (tx: Tx) => Promise<unknown>;

interface Backfill<Subject, Progress> {
  subjects: readonly Subject[];
  readProgress(db: Db, subject: Subject): Promise<Progress>;
  /** Does the slow part of the next batch, outside any transaction. Resolves to undefined if nothing is left to do. */
  prepareBatch(subject: Subject, progress: Progress): Promise<StoreBatch | undefined>;
  /** Pauses after each batch for as long as it took, which leaves half of the time to requests and other writers. */
  isThrottled?: boolean;
}

/** Resolves when every subject is up to date, or when `signal` is aborted. */
export async function runBackfill<Subject, Progress>(
  { subjects, readProgress, prepareBatch, isThrottled }: Backfill<Subject, Progress>,
  signal?: AbortSignal,
): Promise<void> {
  for (const subject of subjects) {
    while (!signal?.aborted) {
      const start = performance.now();
      const progress = await readProgress(reader(), subject);
      const store = await prepareBatch(subject, progress);
      if (!store) break;
      await transaction(async (tx) => {
        // Another instance may have stored this batch meanwhile, or a setting may have changed.
        if (isDeepStrictEqual(await readProgress(tx, subject), progress)) await store(tx);
      });
      await pauseForWriters(isThrottled ? performance.now() - start : 0);
    }
  }
}
