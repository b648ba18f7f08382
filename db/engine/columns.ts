// The builders for ../schema.ts, on the engine in use. Drizzle's query builders are alike for both engines, so the
// schema and all queries are typed against SQLite's.
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';

export const ENGINE_NAME = process.env.DATABASE_URL?.trim() ? 'postgres' : 'sqlite';

const SQLITE = {
  table: sqlite.sqliteTable,
  primaryKey: sqlite.primaryKey,
  index: sqlite.index,
  uniqueIndex: sqlite.uniqueIndex,
  /** For equality on a long text, such as a URL, which may not fit in a PostgreSQL B-tree entry. */
  hashIndex: (name: string, column: sqlite.SQLiteColumn) => sqlite.index(name).on(column),
  id: () => sqlite.integer().primaryKey({ autoIncrement: true }),
  text: sqlite.text,
  /** Has 32 bits on PostgreSQL. */
  integer: sqlite.integer,
  /** For times, and other numbers that may not fit in 32 bits. */
  int64: () => sqlite.integer(),
  json: () => sqlite.text({ mode: 'json' }),
  bytes: () => sqlite.blob({ mode: 'buffer' }),
};

const POSTGRES: Record<keyof typeof SQLITE, unknown> = {
  table: pg.pgTable,
  primaryKey: pg.primaryKey,
  index: pg.index,
  uniqueIndex: pg.uniqueIndex,
  hashIndex: (name: string, column: pg.ExtraConfigColumn) => pg.index(name).using('hash', column),
  id: () => pg.integer().primaryKey().generatedByDefaultAsIdentity(),
  text: pg.text,
  integer: pg.integer,
  int64: () => pg.bigint({ mode: 'number' }),
  // Stored as text, because jsonb refuses some strings that JSON allows.
  json: pg.customType<{ data: unknown; driverData: string }>({
    dataType: () => 'text',
    toDriver: (value) => JSON.stringify(value),
    fromDriver: (value) => JSON.parse(value),
  }),
  bytes: pg.customType<{ data: Buffer }>({ dataType: () => 'bytea' }),
};

export const { table, primaryKey, index, uniqueIndex, hashIndex, id, text, integer, int64, json, bytes } =
  ENGINE_NAME === 'postgres' ? (POSTGRES as typeof SQLITE) : SQLITE;
