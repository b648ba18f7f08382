import { engine, setEngine } from './connection';
import { openSqlite } from './sqlite/engine';

/** Creates and migrates the database if it must. */
export async function openDatabase(where: { dataDir: string }): Promise<void> {
  setEngine(await openSqlite(where.dataDir));
}

export async function closeDatabase(): Promise<void> {
  await engine().close();
  setEngine(undefined);
}
