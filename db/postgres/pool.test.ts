import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '@/scripts/free-port.mjs';
import { POSTGRES } from '@/test/site';
import { outageOf } from './outage';
import { openPool } from './pool';

function poolOfTwo(connectionString: string, connectionTimeoutMillis: number) {
  const pool = openPool({ connectionString, connectionTimeoutMillis, max: 2 }, {});
  onTestFinished(() => pool.end());
  return pool;
}

/** Starts 50 queries at once, and resolves to the distinct outcomes. */
async function outcomesOf(pool, query = 'select 1') {
  const outcomes = Array.from({ length: 50 }, () => pool.query(query).then(() => 'ok', outageOf));
  return [...new Set(await Promise.all(outcomes))];
}

test.runIf(POSTGRES)('queries wait for longer than the timeout while the queue moves', async () => {
  expect(await outcomesOf(poolOfTwo(POSTGRES, 1_000), 'select pg_sleep(0.06)')).toEqual(['ok']);
});

test.runIf(POSTGRES)('a queue that stands still fails, and the pool then works again', async () => {
  const pool = poolOfTwo(POSTGRES, 1_000);
  const held = [await pool.connect(), await pool.connect()];
  const outcomes = await outcomesOf(pool);
  held.forEach((client, index) => client.release(index === 0));
  expect([outcomes, await outcomesOf(pool)]).toEqual([['the database does not answer'], ['ok']]);
});

test.runIf(POSTGRES)('a blocked event loop is not taken for a database that hangs', async () => {
  const pool = poolOfTwo(POSTGRES, 1_000);
  await outcomesOf(pool);
  const outcomes = outcomesOf(pool, 'select pg_sleep(0.005)');
  await new Promise(setImmediate);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1_100);
  expect(await outcomes).toEqual(['ok']);
});

test('if the database is down, every query fails', async () => {
  const pool = poolOfTwo(`postgres://thicket@127.0.0.1:${await freePort()}/site`, 60_000);
  expect(await outcomesOf(pool)).toEqual(['the database cannot be reached']);
});

test('if the database hangs, the waiting queries fail together, without each trying to connect', async () => {
  let connections = 0;
  const silent = createServer((socket) => void (connections++, socket.resume()));
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void silent.close());
  const pool = poolOfTwo(`postgres://thicket@127.0.0.1:${silent.address().port}/site`, 100);
  expect((await outcomesOf(pool)).sort()).toEqual(['the database cannot be reached', 'the database does not answer']);
  expect(connections).toBeLessThan(10);
});
