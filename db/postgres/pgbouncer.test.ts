import { sql } from 'drizzle-orm';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { openSite } from '@/lib/site/open';
import { freePort } from '@/scripts/free-port.mjs';
import { startPgBouncer } from '@/scripts/pgbouncer.mjs';
import { seedComment, seedPost } from '@/test/seed';
import { discardSite, emptyStorage, POSTGRES } from '@/test/site';
import { engine, reader, transaction } from '../engine/connection';
import { DatabaseNotReady } from '../engine/not-ready';
import { openPostgres } from './engine';

const SETTINGS = sql`select current_setting('enable_seqscan'), current_setting('jit'),
  current_setting('statement_timeout'), current_setting('idle_in_transaction_session_timeout')`;

describe.runIf(POSTGRES)('through PgBouncer', () => {
  let storage, bouncer;

  beforeAll(async () => {
    storage = await emptyStorage();
    bouncer = await startPgBouncer(storage.DATABASE_URL);
    await openSite({ ...storage, DATABASE_URL: bouncer.url, THICKET_LOG_LEVEL: 'silent' }, { isServer: true });
  });

  afterAll(() => discardSite().finally(bouncer.discard));

  test('planner settings and timeouts are in force', async () => {
    expect(await reader().values(SETTINGS)).toEqual([['off', 'off', '5s', '1min']]);
    expect(await transaction((tx) => tx.values(SETTINGS))).toEqual([['off', 'off', '0', '1min']]);
  });

  test('changes are heard, and every connection of an instance fits into the default pool', async () => {
    const onChange = vi.fn();
    const stop = engine().watch(onChange);
    await expect.poll(() => onChange).toHaveBeenCalledOnce();
    await seedComment(await seedPost(), null, 'Ann', 'Text');
    await expect.poll(() => onChange.mock.calls.length).toBeGreaterThan(1);

    const pause = sql`select pg_sleep(0.05)`;
    const many = Array.from({ length: 20 }, () => [
      reader().run(pause),
      transaction((tx) => tx.run(pause), 'concurrent'),
    ]);
    await Promise.all(many.flat()).finally(stop);
  });

  test('a wrong password or database is final, and a server that is down behind it is not', async () => {
    for (const url of [bouncer.url.replace('secret', 'wrong'), `${bouncer.url}_missing`])
      await expect(openPostgres(url, true), url).rejects.not.toBeInstanceOf(DatabaseNotReady);
    const toNothing = await startPgBouncer(`postgres://thicket@127.0.0.1:${await freePort()}/postgres`);
    await expect(openPostgres(toNothing.url, true).finally(toNothing.discard)).rejects.toBeInstanceOf(DatabaseNotReady);
  });
});

test.runIf(POSTGRES)('a setting in DATABASE_URL wins over ours, and leaves the others in force', async () => {
  const { DATABASE_URL } = await emptyStorage(process.env.MIGRATED_TEMPLATE);
  const own = await openPostgres(`${DATABASE_URL}?statement_timeout=9000&options=-c%20jit%3Don`, true);
  expect(await own.reader.values(SETTINGS).finally(own.close)).toEqual([['off', 'on', '9s', '1min']]);
});
