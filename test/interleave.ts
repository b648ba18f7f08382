import { vi } from 'vitest';
import { engine } from '@/db/engine/connection';

/**
 * Runs `step` to its end before the next transaction begins. Work that is merely started earlier need not come first:
 * on PostgreSQL, a writer that waits for the site's lock steps back every so often.
 */
export function beforeNextTransaction(step: () => Promise<unknown>) {
  const spy = vi.spyOn(engine(), 'transaction').mockImplementation(async (work, mode) => {
    spy.mockRestore();
    await step();
    return engine().transaction(work, mode);
  });
}
