// Backups of the SQLite database. A site on PostgreSQL uses pg_dump instead.
export { backUp, restore } from '@/db/sqlite/backup';
export { lockFile } from '@/db/sqlite/file-lock';
