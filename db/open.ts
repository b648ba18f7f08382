import { engine, setEngine } from './engine/connection';
import type { SearchEngine } from './engine/engine';
import { ENGINE_NAME } from './engine/columns';

interface OpenOptions {
  dataDir: string;
  /** A PostgreSQL database, to use instead of a file in `dataDir`. */
  url?: string;
  /** A server times out within seconds if the database does not respond. A command's queries may take longer. */
  isServer: boolean;
  /** Adds language handling, such as stemming, to the engine's search index. */
  wrapSearch: (search: SearchEngine) => SearchEngine;
}

/** Creates and migrates the database if necessary. */
export async function openDatabase({ dataDir, url, isServer, wrapSearch }: OpenOptions): Promise<void> {
  if (ENGINE_NAME !== (url ? 'postgres' : 'sqlite'))
    throw new Error('DATABASE_URL must be set before the process starts.');
  const opened = url
    ? await (await import('./postgres/engine')).openPostgres(url, isServer)
    : await (await import('./sqlite/engine')).openSqlite(dataDir);
  setEngine({ ...opened, search: wrapSearch(opened.search) });
}

export async function closeDatabase(): Promise<void> {
  await engine().close();
  setEngine(undefined);
}
