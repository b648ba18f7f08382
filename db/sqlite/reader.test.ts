import { execFileSync, spawnSync } from 'node:child_process';
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { attempt } from '@/lib/core/use-case';
import { recentOutage } from '@/lib/site/health';
import { closeSite, openSite } from '@/lib/site/open';
import { FLAT, seedMany, seedPost } from '@/test/seed';
import { refusal, siteEnvironment, withEmptySite, withoutThisProcess } from '@/test/site';
import { damagePages } from '@/test/storage-faults';
import { scratchPath } from '@/test/transfer';
import { engine, reader } from '../engine/connection';
import { comments, posts } from '../schema';

withEmptySite();

const limitFiles = (bytes: string) => execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]);

test.runIf(spawnSync('prlimit', ['--version']).status === 0)(
  'a site whose files cannot grow opens for every kind of read, and can write once they can',
  async () => {
    await seedPost();
    const environment = { ...siteEnvironment(), THICKET_LOG_LEVEL: 'silent' };
    const count = sql`select count(*) as n from posts`;
    await closeSite();
    limitFiles('1024');
    try {
      await openSite(environment);
      expect(await attempt(seedPost)).toEqual(refusal('unavailable', 'because the disk is full.'));
      expect([
        await reader().rows(count),
        await engine().background.rows(count),
        await engine().snapshot((db) => db.rows(count)),
        recentOutage(),
      ]).toEqual([[{ n: 1 }], [{ n: 1 }], [{ n: 1 }], 'the disk is full']);
    } finally {
      limitFiles('unlimited');
    }
    const builtBeforeTheWrite = reader().select().from(posts);
    await seedPost();
    expect([(await builtBeforeTheWrite).length, recentOutage()]).toEqual([2, undefined]);
  },
);

test.each([
  ['the query builder', async () => reader().select().from(comments)],
  ['a statement in the background', () => engine().background.rows(sql`select body from comments`)],
])('damage that %s meets is named, also to a caller that did not see the error', async (_name, read) => {
  await seedMany(await seedPost(), 100, FLAT);
  await withoutThisProcess(async () => damagePages(scratchPath('thicket.db'), 'comments'));
  expect(recentOutage()).toBeUndefined();
  expect(await attempt(read)).toEqual(refusal('unavailable', 'cannot answer, because the database is damaged'));
  expect(recentOutage()).toBe('the database is damaged');
});
