// Thicket starts before PostgreSQL does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { freePort } from '@/scripts/free-port.mjs';
import { startPostgres } from '@/scripts/postgres.mjs';
import { giveToServerUser } from '@/scripts/server-user.mjs';

let folder, children;

test.beforeEach(() => {
  [folder, children] = [mkdtempSync(join(tmpdir(), 'thicket-boot-')), []];
});

test.afterEach(() => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true });
});

function serve(DATABASE_URL: string, PORT = '0') {
  const env = { PATH: process.env.PATH, THICKET_DATA_DIR: folder, DATABASE_URL, PORT };
  const child = spawn(process.execPath, ['cli/bin.mjs', 'serve'], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  children.push(child);
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  return { child, exited: once(child, 'close'), log: () => log };
}

test('serve waits for the database and says so, but a wrong password ends it with one line', async () => {
  writeFileSync(join(folder, 'hba'), 'host all thicket 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n');
  giveToServerUser(folder);
  const postgres = await startPostgres({ moreSettings: [`hba_file=${folder}/hba`] });
  try {
    postgres.crash();
    const port = await freePort();
    const [right, wrong] = [serve(postgres.url, `${port}`), serve(postgres.url.replace('thicket@', 'ann:hunter2@'))];
    for (const { log } of [right, wrong]) await expect.poll(log).toMatch(/ECONNREFUSED.*waiting for the database/);
    postgres.start();
    const health = () => fetch(`http://127.0.0.1:${port}/healthz`).catch(() => undefined);
    await expect.poll(async () => (await health())?.status).toBe(200);
    expect(await wrong.exited).toEqual([1, null]);
    expect(wrong.log().trim().split('\n').slice(1)).toEqual([
      'thicket: The database in DATABASE_URL cannot be opened: password authentication failed for user "ann".',
    ]);
  } finally {
    postgres.discard();
  }
});

test('SIGTERM stops it cleanly while it waits, also for a Unix socket', async () => {
  const { child, exited, log } = serve(`postgres://thicket@/thicket?host=${folder}`);
  await expect.poll(log).toContain('waiting for the database');
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});
