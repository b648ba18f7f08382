import { sql } from 'drizzle-orm';
import pg from 'pg';
import type { Engine, Tx } from '../engine';
import { dbOn } from './handle';
import { migrate } from './migrate';
import { codeOf, outageOf } from './outage';
import { postgresSearch } from './search';
import { between, lock, PATIENCE_MS, transaction } from './transaction';
import { watch } from './watch';

const CONNECTIONS_PER_POOL = 10;
const SERVER_READ_MS = 5_000;
const SERVER_WRITE_MS = 60_000;

/**
 * Every query here is written to follow indexes. The planner cannot tell how large a subtree is, and when it guesses
 * wrong it scans the whole table once for each level, or spends longer compiling a query than running it.
 */
const PLANNER_OFF = ['enable_seqscan', 'enable_hashjoin', 'enable_mergejoin', 'jit'];

function poolOf(settings: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({ ...settings, max: CONNECTIONS_PER_POOL });
  // A lost connection fails its next query, which is where it is dealt with. Unheard, it would end the process.
  return pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
}

export async function openPostgres(connectionString: string, isServer: boolean): Promise<Engine> {
  const common = {
    connectionString,
    application_name: 'thicket',
    connectionTimeoutMillis: PATIENCE_MS,
    keepAlive: true,
    options: PLANNER_OFF.map((setting) => `-c ${setting}=off`).join(' '),
    // An instance that vanishes in the middle of a transaction must not keep its locks.
    idle_in_transaction_session_timeout: isServer ? SERVER_WRITE_MS : undefined,
  };
  await migrateOnce(common);

  // Writers that wait for a lock must not use up the connections that readers need.
  const reading = { ...common, ...(isServer && { query_timeout: SERVER_READ_MS, statement_timeout: SERVER_READ_MS }) };
  const readers = poolOf(reading);
  const writers = poolOf({
    ...common,
    connectionTimeoutMillis: 5 * PATIENCE_MS,
    ...(isServer && { query_timeout: SERVER_WRITE_MS }),
  });
  const reader = dbOn(readers);

  return {
    reader,
    search: postgresSearch,
    outageOf,
    lock,
    resumeIds,
    transaction: (work, company) => transaction(writers, work, company),
    snapshot: (work) => between(readers, 'begin isolation level repeatable read read only', work),
    watch: (onChange) => watch(reading, onChange),
    async integrityFaults() {
      const rows = await reader.values<[string]>(sql`
        select 'the index ' || cast(indexrelid as regclass) || ' is not valid' from pg_index where not indisvalid
        union all
        select 'the constraint ' || conname || ' is not enforced for old rows' from pg_constraint where not convalidated`);
      return rows.flat();
    },
    // Old row versions and the write-ahead log are the server's to recycle.
    scrub: async () => {},
    close: async () => void (await Promise.all([readers.end(), writers.end()])),
  };
}

async function migrateOnce(settings: pg.PoolConfig): Promise<void> {
  const pool = poolOf(settings);
  try {
    await migrate(pool);
  } catch (error) {
    const why = (error as Error).message || codeOf(error);
    throw new Error(`The database in DATABASE_URL cannot be opened: ${why}.`, { cause: error });
  } finally {
    await pool.end();
  }
}

/** It also renews the planner's statistics, since the tables have just been filled. */
async function resumeIds(tx: Tx): Promise<void> {
  const tables = await tx.values<[string]>(sql`
    select table_name from information_schema.columns where is_identity = 'YES' and table_schema = current_schema()`);
  for (const [table] of tables) {
    const name = sql.identifier(table);
    await tx.run(sql`select setval(pg_get_serial_sequence(${table}, 'id'), max(id)) from ${name} having max(id) > 0`);
    await tx.run(sql`analyze ${name}`);
  }
}
