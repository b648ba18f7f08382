// Facts about the database's storage. This module loads no driver, so it is safe for Next to bundle into pages.
export { databaseFile, databaseSize, SIDE_FILES, isDatabaseFile } from './sqlite/files';
export { outageOf as sqliteOutageOf } from './sqlite/outage';

/** Tells the operator how to back up a database that Thicket does not back up itself. */
export function backupAdvice(databaseUrl: string | undefined): string | undefined {
  if (!databaseUrl) return undefined;
  return 'This site is on PostgreSQL. Back it up with pg_dump and restore it with pg_restore, or use "thicket export".';
}
