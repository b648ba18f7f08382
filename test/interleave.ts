import { vi } from 'vitest';
import { engine } from '@/db/engine/connection';

/**
 * Runs `step` to completion before the next transaction begins. Starting it earlier would not be enough: on PostgreSQL,
 * a writer that waits for the site's lock periodically gives up its place in the queue.
 */
export function beforeNextTransaction(step: () => Promise<unknown>) {
  const spy = vi.spyOn(engine(), 'transaction').mockImplementation(async (work, mode) => {
    spy.mockRestore();
    await step();
    return engine().transaction(work, mode);
  });
}
