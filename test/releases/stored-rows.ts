// A database's rows as they are stored, read without Thicket's code, which would migrate them first.
import { join } from 'node:path';
import Database from 'better-sqlite3';
import pg from 'pg';

export type Tables = Record<string, Record<string, unknown>[]>;

export interface Location {
  THICKET_DATA_DIR: string;
  DATABASE_URL?: string;
}

export async function storedRows({ THICKET_DATA_DIR, DATABASE_URL }: Location): Promise<Tables> {
  return DATABASE_URL ? postgresRows(DATABASE_URL) : sqliteRows(join(THICKET_DATA_DIR, 'thicket.db'));
}

function sqliteRows(file: string) {
  const client = new Database(file, { fileMustExist: true });
  try {
    // The search index stores its internal data in shadow tables.
    const tables = client
      .pragma('main.table_list')
      .filter(({ name, type }) => type !== 'shadow' && name !== 'sqlite_schema');
    const rowsOf = ({ name, type }) =>
      client.prepare(`select ${type === 'virtual' ? 'rowid, ' : ''}* from "${name}"`).all();
    return Object.fromEntries(tables.map((table) => [table.name, rowsOf(table)]));
  } finally {
    client.close();
  }
}

export async function runSql({ THICKET_DATA_DIR, DATABASE_URL }: Location, statements: string) {
  if (DATABASE_URL) await withPostgres(DATABASE_URL, (client) => client.query(statements));
  else new Database(join(THICKET_DATA_DIR, 'thicket.db'), { fileMustExist: true }).exec(statements).close();
}

export async function withPostgres<Value>(url: string, work: (client: pg.Client) => Promise<Value>) {
  const client = new pg.Client(url);
  await client.connect();
  return work(client).finally(() => client.end());
}

function postgresRows(url: string) {
  return withPostgres(url, async (client) => {
    const tables: Tables = {};
    const { rows } = await client.query(`select tablename from pg_tables where schemaname = 'public'`);
    for (const { tablename } of rows) {
      // As JSON, because the way in which the driver reads large integers changes once Thicket's engine is loaded.
      const stored = await client.query(`select to_jsonb(t) as row from "${tablename}" t`);
      tables[tablename] = stored.rows.map(({ row }) => row);
    }
    return tables;
  });
}
