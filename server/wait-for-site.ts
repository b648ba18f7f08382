import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@/lib/core/runtime/logger';
import { DatabaseNotReady, openSite } from '@/lib/site/open';
import { fullDiskWarning } from '@/lib/site/storage-messages';

const RETRY_MS = 1_000;
const TRIES_PER_LOG_LINE = 30;

/** Opens the site, and waits for a database that is not up yet, as at boot. Any other failure is thrown. */
export async function waitForSite(): Promise<void> {
  // Exiting at once is safe: no request is in flight, and an interrupted migration rolls back.
  const stop = (): never => process.exit(0);
  process.on('SIGTERM', stop).on('SIGINT', stop);
  try {
    for (let tries = 0; ; tries++) {
      try {
        await openSite(process.env, { isServer: true });
        const warning = await fullDiskWarning();
        if (warning) logger.error({}, warning);
        return;
      } catch (error) {
        if (!(error instanceof DatabaseNotReady)) throw error;
        if (tries % TRIES_PER_LOG_LINE === 0) logger.warn({ cause: error.message }, 'waiting for the database');
        await sleep(RETRY_MS);
      }
    }
  } finally {
    process.off('SIGTERM', stop).off('SIGINT', stop);
  }
}
