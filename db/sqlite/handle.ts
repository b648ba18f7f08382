import Database from 'better-sqlite3';
import type { SQL } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { SQLiteSyncDialect } from 'drizzle-orm/sqlite-core';
import { LRUCache } from 'lru-cache';
import type { Db } from '../engine/engine';

const MAX_WAL_BYTES = 16 * 1024 * 1024;
const dialect = new SQLiteSyncDialect({ casing: 'snake_case' });

export interface Handle {
  client: Database.Database;
  db: Db;
}

/** Opens one connection to a file that exists. */
export function openHandle(file: string): Handle {
  const client = new Database(file, { fileMustExist: true });
  client.pragma('synchronous = FULL');
  client.pragma('foreign_keys = ON');
  client.pragma('secure_delete = ON');
  client.pragma(`journal_size_limit = ${MAX_WAL_BYTES}`);

  const statements = new LRUCache<string, Database.Statement>({
    maxSize: 200_000,
    sizeCalculation: (_statement, text) => text.length,
    memoMethod: (text) => client.prepare(text),
  });
  const prepare = (query: SQL): [Database.Statement, unknown[]] => {
    const { sql, params } = dialect.sqlToQuery(query);
    return [statements.memo(sql), params];
  };
  const all = <Row>(query: SQL, raw: boolean): Row[] => {
    const [statement, params] = prepare(query);
    return statement.raw(raw).all(params) as Row[];
  };

  // Drizzle only ever calls `prepare`, and would compile each statement anew.
  const cached = { prepare: (text: string) => statements.memo(text) } as Database.Database;
  const builders = drizzle({ client: cached, casing: 'snake_case' });
  const db: Db = {
    select: builders.select.bind(builders),
    insert: builders.insert.bind(builders),
    update: builders.update.bind(builders),
    delete: builders.delete.bind(builders),
    rows: async (query) => all(query, false),
    values: async (query) => all(query, true),
    run: async (query) => {
      const [statement, params] = prepare(query);
      return statement.run(params).changes;
    },
  };
  return { client, db };
}

/** A connection that is opened when it is first needed, and again after `close`. */
export class LazyConnection {
  private handle: Handle | undefined;

  constructor(
    private readonly file: string,
    private readonly pragma: string,
  ) {}

  open(): Handle {
    if (!this.handle) {
      this.handle = openHandle(this.file);
      this.handle.client.pragma(this.pragma);
    }
    return this.handle;
  }

  close(): void {
    this.handle?.client.close();
    this.handle = undefined;
  }
}
