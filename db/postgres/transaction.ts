import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import type pg from 'pg';
import type { TransactionMode, Db, Tx } from '../engine/engine';
import { dbOn } from './handle';
import { codeOf, outageOf } from './outage';

/**
 * An advisory lock's key is two numbers. The first is a namespace, which separates our kinds of lock from each other
 * and from other programs' locks.
 */
export const LOCKS = { site: 0x7468_6b00, named: 0x7468_6b01, migration: 0x7468_6b02 };

const MAX_TRIES = 6;
const DEADLOCK = '40P01';
const SERIALISATION_FAILURE = '40001';
export const RESPONSE_TIMEOUT_MS = 3_000;

/**
 * A request for a lock queues behind every waiting request. An `alone` transaction therefore leaves the queue every
 * 250 ms and tries again. Otherwise, while it waited for one long delete, it would block all other writers.
 */
const SITE_LOCK: Record<TransactionMode, string> = {
  concurrent: `select pg_advisory_xact_lock_shared(${LOCKS.site}, 0)`,
  alone: `do $$ declare usual text := current_setting('lock_timeout'); begin
    loop
      begin
        set local lock_timeout = '250ms';
        perform pg_advisory_xact_lock(${LOCKS.site}, 0);
        perform set_config('lock_timeout', usual, true);
        return;
      exception when lock_not_available then
        perform pg_sleep(0.25);
      end;
    end loop;
  end $$`,
};

/** Wraps a connection so that it runs `statement` just before its first query. */
function precededBy(statement: string, client: pg.PoolClient): pg.PoolClient {
  let done: Promise<unknown> | undefined;
  const query = async (config: pg.QueryConfig, values?: unknown[]): Promise<pg.QueryResult> => {
    await (done ??= client.query(statement));
    return client.query(config, values);
  };
  return { query } as pg.PoolClient;
}

/** Runs `work` between `begin` and a commit, on a connection of its own. `first` runs only if `work` has a query. */
export async function inTransaction<Value>(
  pool: pg.Pool,
  begin: string,
  work: (db: Db) => Promise<Value>,
  first?: string,
): Promise<Value> {
  const client = await pool.connect();
  let isBroken = false;
  try {
    await client.query({ text: begin, query_timeout: RESPONSE_TIMEOUT_MS } as pg.QueryConfig);
    const value = await work(dbOn(first ? precededBy(first, client) : client));
    // After a failed statement, PostgreSQL answers "commit" with a rollback instead of an error.
    if ((await client.query('commit')).command !== 'COMMIT') throw new Error('A failed transaction was not committed');
    return value;
  } catch (error) {
    isBroken = outageOf(error) !== undefined;
    if (!isBroken) await client.query('rollback').catch(() => (isBroken = true));
    throw error;
  } finally {
    client.release(isBroken);
  }
}

/**
 * Every writer holds the site's lock: shared in `concurrent` mode, and exclusive in `alone` mode. The lock is taken
 * with the first query, so a request that is refused for its role, or for being signed out, blocks nobody.
 */
export async function transaction<Value>(
  pool: pg.Pool,
  work: (tx: Tx) => Promise<Value>,
  mode: TransactionMode,
): Promise<Value> {
  for (let tries = 1; ; tries++) {
    try {
      // Each statement must see what was committed before it got its locks, whatever the server's default is.
      return await inTransaction(
        pool,
        'begin isolation level read committed',
        (db) => work({ ...db, beforeCommit: new Map() }),
        SITE_LOCK[mode],
      );
    } catch (error) {
      const code = codeOf(error);
      if ((code !== DEADLOCK && code !== SERIALISATION_FAILURE) || tries === MAX_TRIES) throw error;
      await sleep(Math.random() * 20 * tries);
    }
  }
}

export async function lock(tx: Tx, name: string): Promise<void> {
  await tx.run(sql`select pg_advisory_xact_lock(${LOCKS.named}, hashtext(${name}))`);
}
