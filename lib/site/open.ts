import { closeDatabase, openDatabase } from '@/db/open';
import { log } from '../log';
import { parseConfig, setConfig } from './config';

export { packageRoot } from '@/db/package-root';

/** Checks the environment, then creates, migrates and opens the database. Every command starts here. */
export async function openSite(environment: Record<string, string | undefined> = process.env): Promise<void> {
  const config = parseConfig(environment);
  setConfig(config);
  log.level = config.THICKET_LOG_LEVEL;
  await openDatabase({ dataDir: config.THICKET_DATA_DIR });
}

export function closeSite(): Promise<void> {
  return closeDatabase();
}
