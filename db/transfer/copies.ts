// Copies of the whole database. PostgreSQL's own tools make its copies.
export { backUp, isDatabaseFile, restore } from '../sqlite/backup';

/** Advice for the operator, if this is a database that Thicket does not back up itself. */
export function copyingAdvice(databaseUrl: string | undefined): string | undefined {
  if (!databaseUrl) return undefined;
  return 'This site is on PostgreSQL. Back it up with pg_dump and restore it with pg_restore, or use "thicket export".';
}
