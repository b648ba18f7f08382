// SQLite runs a statement on the calling thread, so statements that may be slow run in a worker thread.
import { join } from 'node:path';
import type { SQL } from 'drizzle-orm';
import { SQLiteSyncDialect } from 'drizzle-orm/sqlite-core';
import { Tinypool } from 'tinypool';
import { packageRoot } from '../engine/package-root';
import type read from './background-worker.mjs';

const IDLE_MS = 5 * 60_000;
const dialect = new SQLiteSyncDialect({ casing: 'snake_case' });

/** Runs one statement at a time. Its thread starts when it is first needed, and ends when it has been idle. */
export class StatementThread {
  private pool: Tinypool | undefined;

  async rows<Row>(file: string, query: SQL): Promise<Row[]> {
    this.pool ??= new Tinypool({
      filename: join(packageRoot(), 'db/sqlite/background-worker.mjs'),
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MS,
    });
    const { sql, params } = dialect.sqlToQuery(query);
    const answer: ReturnType<typeof read> = await this.pool.run({ file, sql, params });
    if ('error' in answer) throw Object.assign(new Error(answer.error.message), answer.error);
    return answer.rows as Row[];
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
