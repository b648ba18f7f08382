import { sql } from 'drizzle-orm';
import type pg from 'pg';
import type { Engine, Tx } from '../engine/engine';
import { DatabaseNotReady } from '../engine/not-ready';
import { dbOn } from './handle';
import { migrate, siteSchema } from './migrate';
import { codeOf, isTransient, outageOf } from './outage';
import { openPool } from './pool';
import { postgresSearch } from './search';
import { inTransaction, lock, RESPONSE_TIMEOUT_MS, transaction } from './transaction';
import { watch } from './watch';

/** Readers, writers and the one listener add up to 20 connections, which is PgBouncer's default limit. */
const READERS = 10;
const WRITERS = 9;
const SERVER_READ_MS = 5_000;
const SERVER_WRITE_MS = 60_000;

/**
 * Every query here is written to follow indexes. The planner cannot tell how large a subtree is, and when it guesses
 * wrong it scans the whole table once for each level, or spends longer compiling a query than running it.
 */
const PLANNER = { enable_seqscan: 'off', enable_hashjoin: 'off', enable_mergejoin: 'off', jit: 'off' };

export async function openPostgres(connectionString: string, isServer: boolean): Promise<Engine> {
  const common = {
    connectionString,
    application_name: 'thicket',
    connectionTimeoutMillis: RESPONSE_TIMEOUT_MS,
    keepAlive: true,
  };
  // An instance that vanishes in the middle of a transaction must not keep its locks.
  const session = { ...PLANNER, ...(isServer && { idle_in_transaction_session_timeout: SERVER_WRITE_MS }) };
  await migrateOnce(() => openPool(common, session));

  // Writers that wait for a lock must not use up the connections that readers need.
  const reading = { ...common, ...(isServer && { query_timeout: SERVER_READ_MS }) };
  const readers = openPool(
    { ...reading, max: READERS },
    { ...session, ...(isServer && { statement_timeout: SERVER_READ_MS }) },
  );
  const writing = {
    ...common,
    connectionTimeoutMillis: 5 * RESPONSE_TIMEOUT_MS,
    ...(isServer && { query_timeout: SERVER_WRITE_MS }),
  };
  const writers = openPool({ ...writing, max: WRITERS }, session);
  const reader = dbOn(readers);

  return {
    reader,
    background: reader,
    search: postgresSearch,
    outageOf,
    lock,
    resumeIds,
    transaction: (work, mode) => transaction(writers, work, mode),
    snapshot: (work) => inTransaction(readers, 'begin isolation level repeatable read read only', work),
    watch: (onChange) => watch(openPool(reading, session), onChange),
    async integrityFaults() {
      const rows = await reader.values<[string]>(sql`
        select 'the index ' || cast(indexrelid as regclass) || ' is not valid' from pg_index where not indisvalid
        union all
        select 'the constraint ' || conname || ' is not enforced for old rows' from pg_constraint where not convalidated`);
      return rows.flat();
    },
    // PostgreSQL recycles old row versions and the write-ahead log itself.
    scrub: async () => {},
    close: async () => void (await Promise.all([readers.end(), writers.end()])),
  };
}

async function migrateOnce(open: () => pg.Pool): Promise<void> {
  try {
    const pool = open();
    await migrate(pool).finally(() => pool.end());
  } catch (error) {
    const why = (error as Error).message || codeOf(error);
    const Failure = isTransient(error) ? DatabaseNotReady : Error;
    throw new Failure(`The database in DATABASE_URL cannot be opened: ${why}.`, { cause: error });
  }
}

/** Also updates the planner's statistics, since the tables have just been filled. */
async function resumeIds(tx: Tx): Promise<void> {
  const tables = await tx.values<[string]>(sql`
    select table_name from information_schema.columns
    where is_identity = 'YES' and table_schema = ${await siteSchema(tx)}`);
  for (const [table] of tables) {
    const name = sql.identifier(table);
    await tx.run(sql`select setval(pg_get_serial_sequence(${table}, 'id'), max(id)) from ${name} having max(id) > 0`);
    await tx.run(sql`analyze ${name}`);
  }
}
