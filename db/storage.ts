// Where the database is kept. Pages may import this, because it loads no driver, which Next's build must not see.
export { databaseSize, isDatabaseFile } from './sqlite/files';

/** Advice for the operator, if this is a database that Thicket does not back up itself. */
export function copyingAdvice(databaseUrl: string | undefined): string | undefined {
  if (!databaseUrl) return undefined;
  return 'This site is on PostgreSQL. Back it up with pg_dump and restore it with pg_restore, or use "thicket export".';
}
