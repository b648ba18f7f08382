import type Database from 'better-sqlite3';
import type { SQL } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { SQLiteSyncDialect } from 'drizzle-orm/sqlite-core';
import { LRUCache } from 'lru-cache';
import type { Db } from '../engine/engine';

const MAX_WAL_BYTES = 16 * 1024 * 1024;
const dialect = new SQLiteSyncDialect({ casing: 'snake_case' });

/** Calls `use` with the prepared statement for `text`. */
export type Execute = <Value>(text: string, use: (statement: Database.Statement) => Value) => Value;

export interface Handle {
  client: Database.Database;
  execute: Execute;
  db: Db;
}

/** Sets up a new connection, or closes it if that fails. */
export function handleOn(client: Database.Database, ...pragmas: string[]): Handle {
  try {
    client.pragma('synchronous = FULL');
    client.pragma('foreign_keys = ON');
    // In kilobytes. The system caches the file too, and can give that memory up.
    client.pragma('cache_size = -4000');
    client.pragma('secure_delete = ON');
    client.pragma(`journal_size_limit = ${MAX_WAL_BYTES}`);
    for (const pragma of pragmas) client.pragma(pragma);
  } catch (error) {
    client.close();
    throw error;
  }

  const statements = new LRUCache<string, Database.Statement>({
    maxSize: 200_000,
    sizeCalculation: (_statement, text) => text.length,
    // SQLite compiles a statement again on every run if its limit is a bare parameter.
    memoMethod: (text) => client.prepare(text.replaceAll('limit ?', 'limit ? + 0')),
  });
  const execute: Execute = (text, use) => use(statements.memo(text));
  return { client, execute, db: dbOn(execute) };
}

export function dbOn(execute: Execute): Db {
  // Drizzle only ever calls `prepare`, and these methods of its result.
  const prepare = (text: string, isRaw = false) => ({
    raw: () => prepare(text, true),
    all: (...params: unknown[]) => execute(text, (statement) => statement.raw(isRaw).all(...params)),
    get: (...params: unknown[]) => execute(text, (statement) => statement.raw(isRaw).get(...params)),
    run: (...params: unknown[]) => execute(text, (statement) => statement.run(...params)),
  });
  const all = <Row>(query: SQL, isRaw: boolean): Row[] => {
    const { sql, params } = dialect.sqlToQuery(query);
    return execute(sql, (statement) => statement.raw(isRaw).all(params) as Row[]);
  };

  const builders = drizzle({ client: { prepare } as unknown as Database.Database, casing: 'snake_case' });
  return {
    select: builders.select.bind(builders),
    insert: builders.insert.bind(builders),
    update: builders.update.bind(builders),
    delete: builders.delete.bind(builders),
    rows: async (query) => all(query, false),
    values: async (query) => all(query, true),
    run: async (query) => {
      const { sql, params } = dialect.sqlToQuery(query);
      return execute(sql, (statement) => statement.run(params).changes);
    },
  };
}
