import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { afterEach, expect, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { insertMember } from '@/db/queries/accounts/members';
import * as storage from '@/db/storage';
import { later, whileAYearAhead } from '@/test/clock';
import { cheapPasswordHash } from '@/test/passwords';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { scratchPath } from '@/test/transfer';
import { config, setConfig } from '@/lib/core/config/config';
import { DAY, HOUR } from '@/lib/core/runtime/time';
import { createDownloadLink, takeDownload } from './download';
import { backupPath, baseNameFor } from './folder';
import { backupSchedule } from './schedule';
import { backupState } from './status';

withEmptySite({ THICKET_BACKUPS_KEPT: '3' });
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const names = async () => (await backupState()).backups.map(({ name }) => name);

function membersIn(file: string | Buffer) {
  const client = new Database(file);
  const members = client.prepare('select name from members').pluck().all();
  client.close();
  return members;
}

function put(name: string) {
  mkdirSync(backupPath(), { recursive: true });
  writeFileSync(backupPath(name), 'sample');
  return name;
}

const madeAgo = (ms: number) => put(`${baseNameFor(Date.now() - ms)}.db`);

test('a backup is made when one is due, beside a writer, and only the oldest of its kind are deleted', async () => {
  setConfig({ ...config(), THICKET_BACKUP_DIR: scratchPath('else/where') });
  const old = [madeAgo(23 * HOUR), madeAgo(2 * DAY), madeAgo(3 * DAY)];
  const others = [put('before-migration-3.db'), put('thicket-by-hand.db'), put('thicket-download-notes.txt')];
  for (const name of others) utimesSync(backupPath(name), 0, 0);
  utimesSync(backupPath(put(`${old[1]}.77.part`)), 0, 0);
  await addMember('Ann');
  await backupSchedule()();
  expect(await names()).toEqual(old);

  later(2 * HOUR);
  await transaction(async (tx) => {
    await insertMember(tx, { name: 'Not committed', createdAt: 1 });
    await backupSchedule()();
  });
  const [made] = await names();
  expect(readdirSync(backupPath()).sort()).toEqual([made, old[0], old[1], ...others].sort());
  expect([membersIn(backupPath(made)), statSync(backupPath(made)).mode & 0o077]).toEqual([['Ann'], 0]);
});

test('backups go on after the clock has been ahead, and those dated in the future are deleted first', async () => {
  const job = backupSchedule();
  await addMember('Ann');
  await whileAYearAhead(job);
  const old = [madeAgo(2 * DAY), madeAgo(3 * DAY)];
  expect.soft((await backupState()).isOverdue).toBe(true);
  await job();
  expect(await names()).toEqual([`${baseNameFor(Date.now())}.db`, ...old]);
});

test('none is made of an empty site, or if none is to be kept', async () => {
  const old = madeAgo(2 * DAY);
  await backupSchedule()();
  expect(await backupState()).toMatchObject({ backups: [{ name: old }], isOverdue: true });
  await addMember('Ann');
  setConfig({ ...config(), THICKET_BACKUPS_KEPT: 0 });
  await backupSchedule()();
  expect(await names()).toEqual([old]);
});

test('without room it is skipped, which is said, nothing is deleted, and it is made as soon as there is room', async () => {
  const [old, job] = [[madeAgo(2 * DAY), madeAgo(3 * DAY), madeAgo(4 * DAY)], backupSchedule()];
  await addMember('Ann');
  const size = vi.spyOn(storage, 'databaseSize').mockReturnValue(1e15);
  await job();
  expect([await names(), (await backupState()).failure.cause]).toEqual([
    old,
    expect.stringMatching(/skipped.* GB free, and needs 2,000,000 GB/),
  ]);
  size.mockRestore();
  await job();
  expect(await backupState()).toMatchObject({ failure: undefined, isOverdue: false });
});

test('a copy that fails its check is not kept, and is tried again only after an hour', async () => {
  const job = backupSchedule();
  await addMember('Ann');
  const damaging = new Database(scratchPath('thicket.db'));
  damaging.exec("pragma foreign_keys = off; insert into recovery_codes values (99, 'x')");
  await job();
  expect([readdirSync(backupPath()), (await backupState()).failure.cause]).toEqual([
    [],
    expect.stringContaining('failed its check'),
  ]);
  damaging.exec('delete from recovery_codes').close();
  await job();
  expect(await names()).toEqual([]);
  later(HOUR);
  await job();
  expect(await names()).toHaveLength(1);
});

test('a backup that is stopped leaves nothing, and is no failure', async () => {
  await addMember('Ann');
  await backupSchedule()(AbortSignal.abort());
  expect([readdirSync(backupPath()), (await backupState()).failure]).toEqual([[], undefined]);
});

test('a download needs the password, and its link works once, for that admin, and for nothing else in the folder', async () => {
  const PASSWORD = 'a sample password';
  const [ann, bob] = [
    await addMember('Ann', 'admin', { passwordHash: cheapPasswordHash(PASSWORD) }),
    await addMember('Bob', 'admin'),
  ];
  const offer = async (what: string) =>
    new URL(ok(await createDownloadLink(ann, what, PASSWORD, 'a')), 'http://a').searchParams.get('token');
  const bytesOf = async (what: string) => buffer(ok(await takeDownload(ann, what, await offer(what))).body);
  expect(await createDownloadLink(ann, 'export', 'a guess', 'a')).toEqual(refusal('invalid', 'password is wrong'));
  expect(await createDownloadLink({ ...bob, signedInAt: 0 }, 'export', '', 'a')).toEqual(
    refusal('forbidden', 'Sign out, and in again'),
  );

  const stored = madeAgo(DAY);
  expect(membersIn(await bytesOf('backup'))).toEqual(['Ann', 'Bob']);
  expect(gunzipSync(await bytesOf('export')).toString()).toMatch(/"name":"Bob"[^]*"checksum"/);
  expect([String(await bytesOf(stored)), readdirSync(backupPath())]).toEqual(['sample', [stored]]);

  const token = await offer(stored);
  expect(await takeDownload(bob, stored, token)).toEqual(refusal('not-found'));
  expect(await takeDownload(ann, '../thicket.db', token)).toEqual(refusal('not-found', 'no longer kept'));
  expect(await takeDownload(ann, stored, token)).toEqual(refusal('not-found', 'has been used'));
});
