import { closeDatabase, openDatabase } from '@/db/open';
import { logging } from '../core/runtime/logger';
import { withWordForms } from '../search/reindex';
import { parseConfig, setConfig } from '../core/config/config';
import { createLogger } from '../core/create-logger';
import { markNewSiteRendered } from './rerender';

export { DatabaseNotReady } from '@/db/engine/not-ready';

/** Checks the environment, then creates, migrates and opens the database. Every command starts here. */
export async function openSite(
  environment: Record<string, string | undefined> = process.env,
  { isServer = false } = {},
): Promise<void> {
  const config = parseConfig(environment);
  setConfig(config);
  logging.logger = createLogger(config.THICKET_LOG_LEVEL);
  await openDatabase({
    dataDir: config.THICKET_DATA_DIR,
    url: config.DATABASE_URL,
    isServer,
    wrapSearch: withWordForms,
  });
  await markNewSiteRendered();
}

export function closeSite(): Promise<void> {
  return closeDatabase();
}
