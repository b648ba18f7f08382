import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { beforeEach, expect, test } from 'vitest';
import { backUpSite } from '@/lib/transfer/backup/backup';
import { backupPath } from '@/lib/transfer/backup/folder';
import { backupSchedule } from '@/lib/transfer/backup/schedule';
import { withDraft } from '@/lib/transfer/export/draft';
import { FLAT, seedMany, seedPost } from '@/test/seed';
import { thicket } from '@/test/server';
import { ok, siteEnvironment, withEmptySite, withoutThisProcess } from '@/test/site';
import { canMount, damagePages, smallDisk } from '@/test/storage-faults';
import { scratchPath } from '@/test/transfer';

withEmptySite({ THICKET_BACKUPS_KEPT: '0' });
beforeEach(async () => {
  await seedMany(await seedPost(), 300, FLAT);
  for (const folder of ['disk', 'copies']) mkdirSync(scratchPath(folder));
});

const run = (...args: string[]) => thicket(args, siteEnvironment());
const drafts = (folder: string) => readdirSync(folder).filter((name) => name.includes('.part'));

function commentsIn(file: string) {
  const client = new Database(file);
  const count = client.prepare('select count(*) from comments').pluck().get();
  client.close();
  return count;
}

/** Copies the site to a small disk as a killed server leaves it: with every comment still in the WAL. */
async function siteOnSmallDisk() {
  const disk = await smallDisk(scratchPath('disk'));
  for (const name of ['thicket.db', 'thicket.db-wal']) copyFileSync(scratchPath(name), join(disk.outside, name));
  const runThere = (...args: string[]) =>
    thicket(args, { THICKET_DATA_DIR: scratchPath('disk') }, undefined, { launcher: disk.launcher });
  return { ...disk, run: runThere };
}

test.runIf(canMount)('on a full disk, check says so, and a backup to another disk includes the WAL', async () => {
  const disk = await siteOnSmallDisk();
  copyFileSync(scratchPath('thicket.db'), scratchPath('without-wal.db'));
  expect(commentsIn(scratchPath('without-wal.db'))).toBe(0);
  disk.fill();
  const stderr = expect.stringMatching(/^thicket: The disk of \S+ is full\. [^\n]*\n$/);
  expect(disk.run('check')).toMatchObject({ status: 0, stdout: 'The database is sound.\n', stderr });
  expect(disk.run('backup', scratchPath('copy.db'))).toMatchObject({ status: 0, stderr });
  expect(commentsIn(scratchPath('copy.db'))).toBe(300);
});

test.runIf(canMount)('a command that runs out of space says so, and leaves the disk as it was', async () => {
  const disk = await siteOnSmallDisk();
  const [copy, target] = [scratchPath('copy.db'), scratchPath('disk/copy')];
  ok(await backUpSite(copy));
  disk.fill(8192);
  const before = readFileSync(join(disk.outside, 'thicket.db'));
  for (const command of ['backup', 'export']) {
    expect(disk.run(command, target)).toMatchObject({
      status: 1,
      stderr: `thicket: ${target} cannot be written: the disk is full.\n`,
    });
  }
  expect(disk.run('restore', copy)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not restored: the disk of \S+disk has no room .*kB\)\. Nothing was changed\.\n$/),
  });
  expect(drafts(disk.outside)).toEqual([]);
  expect(readFileSync(join(disk.outside, 'thicket.db')).equals(before)).toBe(true);
});

test('a damaged database leads to the last backup, by the command that check prints', async () => {
  const [older, last, fromWrongClock] = ['2001', '2002', '2999'].map((year) =>
    backupPath(`thicket-${year}-01-31T04-00-00Z.db`),
  );
  mkdirSync(backupPath());
  ok(await backUpSite(last));
  for (const other of [older, fromWrongClock]) writeFileSync(other, 'sample');
  const advice = `The last backup is from 2002-01-31 04:00 UTC. To go back to it, stop Thicket and run "thicket restore ${last}"`;

  await withoutThisProcess(async () => {
    damagePages(scratchPath('thicket.db'), 'comments');
    const { status, stdout } = run('check');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^Integrity: Tree \d+ page \d+/)]);
    expect(stdout).toContain(`The database is damaged. ${advice}`);
    expect(run('backup', last)).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
    // Damage to the first page keeps the database from opening at all.
    writeFileSync(scratchPath('thicket.db'), 'wreckage', { flag: 'r+' });
    expect(run('check')).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
    expect(run('restore', last).status).toBe(0);
  });
  expect(commentsIn(scratchPath('thicket.db'))).toBe(300);
});

/** Runs a command that sends itself `signal` as soon as it has begun a draft in `folder`. */
function interrupted(args: string[], folder: string, signal: string) {
  const watcher = `import { watch } from 'node:fs';
    const watcher = watch(${JSON.stringify(folder)}, (_, name) => {
      if (name.endsWith('.part')) watcher.close(), process.kill(process.pid, '${signal}');
    }).unref();`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(watcher)}`;
  return thicket(args, { ...siteEnvironment(), NODE_OPTIONS });
}

test.each([
  ['backup', 'SIGINT'],
  ['export', 'SIGTERM'],
])('%s stopped by %s deletes its draft, and keeps the earlier file', (command, signal) => {
  const [folder, file] = [scratchPath('copies'), scratchPath('copies/copy')];
  writeFileSync(file, 'earlier');
  expect(interrupted([command, file], folder, signal)).toMatchObject({
    signal,
    stderr: `thicket: Stopped by ${signal}. ${file} was not changed.\n`,
  });
  expect([readdirSync(folder), readFileSync(file, 'utf8')]).toEqual([['copy'], 'earlier']);
});

test('the next run deletes the draft of a killed one, but not that of a live one, or anyone else’s file', async () => {
  const folder = scratchPath('copies');
  const others = ['film.part', 'monday.db.77.part', 'other.thicket-0123456789ab.part'];
  for (const name of others) writeFileSync(join(folder, name), 'sample');
  await withDraft(join(folder, 'live.db'), async () => {
    const before = readdirSync(folder);
    expect(interrupted(['backup', join(folder, 'monday.db')], folder, 'SIGKILL').signal).toBe('SIGKILL');
    expect(readdirSync(folder).length).toBeGreaterThan(before.length);
    ok(await backUpSite(join(folder, 'tuesday.db')));
    expect(readdirSync(folder)).toEqual([...before, 'tuesday.db']);
  });
});

test('a killed restore leaves the site as it was, and the server deletes the draft', async () => {
  const [folder, copy] = [scratchPath(''), scratchPath('copies/copy.db')];
  ok(await backUpSite(copy));
  await seedMany(1, 1, FLAT);
  await withoutThisProcess(async () =>
    expect(interrupted(['restore', copy], folder, 'SIGKILL').signal).toBe('SIGKILL'),
  );
  expect([commentsIn(scratchPath('thicket.db')), drafts(folder).length > 0]).toEqual([301, true]);
  await backupSchedule()(AbortSignal.abort());
  expect(drafts(folder)).toEqual([]);
});
