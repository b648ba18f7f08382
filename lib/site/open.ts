import { closeDatabase, openDatabase } from '@/db/open';
import { logging } from '../logger';
import { withWordForms } from '../search/reindex';
import { parseConfig, setConfig } from './config';
import { createLogger } from './create-logger';
import { markNewSiteRendered } from './rerender';

export { DatabaseNotReady } from '@/db/not-ready';
export { packageRoot } from '@/db/package-root';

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
