import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { insertMember } from '@/db/queries/accounts/members';
import { ok, withEmptySite } from '@/test/site';
import { fileWith, imported, rowsOf, scratchPath, storedComments } from '@/test/transfer';
import { config } from '@/lib/core/config/config';
import { closeSite, openSite } from '@/lib/site/open';
import { backUpSite, restoreSite } from './backup';

withEmptySite();

async function backupOfOneComment() {
  await imported(rowsOf([1]));
  ok(await backUpSite(scratchPath('copy.db')));
  await imported(rowsOf([1], [2]));
  return scratchPath('copy.db');
}

async function whileStopped<Value>(work: () => Promise<Value>) {
  const dataDir = config().THICKET_DATA_DIR;
  await closeSite();
  const value = await work();
  await openSite({ THICKET_DATA_DIR: dataDir });
  return value;
}

function ask(file: string, query: string) {
  const client = new Database(file);
  const answer = client.prepare(query).pluck().get();
  client.close();
  return answer;
}

test('a backup taken during a write holds what was committed, and no more', async () => {
  await imported(rowsOf([1]));
  await transaction(async (tx) => {
    await insertMember(tx, { name: 'Late', createdAt: 1 });
    ok(await backUpSite(scratchPath('copy.db')));
  });
  const counts = ['comments', 'members'].map((table) => ask(scratchPath('copy.db'), `select count(*) from ${table}`));
  expect(counts).toEqual([1, 0]);
});

test("a backup is not written over the site's database, or into a missing folder", async () => {
  expect(await backUpSite(scratchPath('thicket.db'))).toMatchObject({
    message: expect.stringContaining('own database'),
  });
  expect(await backUpSite(scratchPath('no/copy.db'))).toMatchObject({ message: expect.stringContaining('folder') });
});

test('a restore brings the copy back, and keeps what it replaces', async () => {
  const copy = await backupOfOneComment();
  const kept = ok(await whileStopped(() => restoreSite(config(), copy)));
  expect(await storedComments()).toHaveLength(1);
  expect(ask(kept ?? '', 'select count(*) from comments')).toBe(2);
});

test('a restore is refused while the site is open, even if it is idle', async () => {
  const copy = await backupOfOneComment();
  await whileStopped(async () => {});
  expect(await restoreSite(config(), copy)).toMatchObject({
    message: expect.stringContaining('must stop'),
  });
  expect(await storedComments()).toHaveLength(2);
});

test('a restore replaces a database that no longer opens', async () => {
  const copy = await backupOfOneComment();
  const kept = await whileStopped(async () => {
    writeFileSync(scratchPath('thicket.db'), 'wreckage '.repeat(1_000));
    return ok(await restoreSite(config(), copy));
  });
  expect(await storedComments()).toHaveLength(1);
  expect(readFileSync(kept ?? '', 'utf8')).toContain('wreckage');
});

test.each<[string, (bytes: Buffer) => Buffer, string]>([
  ['empty', () => Buffer.alloc(0), 'not a Thicket database'],
  ['something else', () => Buffer.from('id,body\n'.repeat(200)), 'not a Thicket database'],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2), 'damaged'],
  ['damaged', (bytes) => bytes.fill(7, 5 * 4096, 9 * 4096), 'damaged'],
  // The schema's version is a number at byte 60 of the file.
  ['from a newer version', (bytes) => bytes.fill(99, 63, 64), 'newer Thicket'],
])('a copy that is %s is refused before anything is replaced', async (_name, spoil, reason) => {
  const copy = fileWith(spoil(readFileSync(await backupOfOneComment())), 'copy.db');
  expect(await whileStopped(() => restoreSite(config(), copy))).toMatchObject({
    message: expect.stringContaining(reason),
  });
  expect(await storedComments()).toHaveLength(2);
  expect(readdirSync(scratchPath('')).join()).not.toMatch(/part|backups/);
});
