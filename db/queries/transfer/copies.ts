// Copies of the whole database. PostgreSQL's own tools make its copies.
export { backUp, restore } from '@/db/sqlite/backup';
