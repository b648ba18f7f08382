import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { resetPassword } from '@/lib/auth/change-account';
import { signInWithPassword, viewerOfSession } from '@/lib/auth/sessions';
import { giveApp } from '@/test/factors';
import { CHAIN, FLAT, seedMany, seedPost } from '@/test/seed';
import { thicket } from '@/test/server';
import { addMember, ok, siteEnvironment, withEmptySite } from '@/test/site';
import { fileWith, walineExport } from '@/test/transfer';

withEmptySite();

const run = (args: string, input?: string) => thicket(args.split(' '), siteEnvironment(), input);

function damage(statements: string) {
  const client = new Database(join(siteEnvironment().THICKET_DATA_DIR, 'thicket.db'));
  client.exec(`pragma foreign_keys = off; ${statements}`);
  client.close();
}

test('user create reads the password from standard input, and says why it refuses', async () => {
  expect(run('user create --email Ann@example.com --name Ann --role moderator', 'two words\r\n').status).toBe(0);
  const token = ok(await signInWithPassword('ann@example.com', 'two words', 'a'));
  expect(await viewerOfSession(token)).toMatchObject({ name: 'Ann', role: 'moderator' });
  expect(run('user create --email b@example.com --name ANN', 'two words')).toMatchObject({
    status: 1,
    stderr: 'thicket: The name “ANN” is taken.\n',
  });
  expect(run('user create --email b@example.com --name B', '')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('standard input'),
  });
});

test('user reset lets a locked-out admin in, by a link that sets a new password', async () => {
  const admin = await addMember('Locked', 'admin');
  await giveApp(admin);
  const link = /https?:\S+/.exec(run('user reset LOCKED@example.com').stdout)[0];
  const email = ok(await resetPassword(new URL(link).searchParams.get('token'), 'a new password'));
  const token = ok(await signInWithPassword(email, 'a new password', 'a'));
  expect(await viewerOfSession(token)).toMatchObject({ name: 'Locked', role: 'admin' });
  expect(run('user reset nobody@example.com')).toMatchObject({
    status: 1,
    stderr: 'thicket: No member has the email address nobody@example.com.\n',
  });
});

test('check names each fault, and --repair mends those that can be recomputed', async () => {
  const [post, other] = [await seedPost(), await seedPost()];
  await seedMany(post, 3, CHAIN);
  await seedMany(other, 2, FLAT);
  expect(run('check')).toMatchObject({ status: 0, stdout: 'The database is sound.\n' });

  damage('update posts set comment_count = 7 where id = 1; update comments set ups = 2 where id = 3');
  expect(run('check')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Count: post 1 counts 7.*\nScore: comment 3/),
  });
  expect(run('check --repair')).toMatchObject({ status: 0, stdout: expect.stringContaining('The database is sound.') });

  damage('update comments set parent_id = case id when 1 then 2 when 4 then 99 else 3 end where id in (1, 4, 5)');
  const { status, stdout } = run('check --repair');
  expect(status).toBe(1);
  for (const fault of [
    'Integrity: ',
    'Orphan: comment 4',
    'Loop: comments 1 → 2',
    'Parent in another post: comment 5',
  ]) {
    expect(stdout).toContain(fault);
  }
});

test.each(['backup', 'export'])('%s in the wrong folder says so, and leaves a good copy alone', async (command) => {
  const { THICKET_DATA_DIR } = siteEnvironment();
  const [good, wrongPlace] = [join(THICKET_DATA_DIR, 'good'), { THICKET_DATA_DIR: join(THICKET_DATA_DIR, 'wrong') }];
  await seedMany(await seedPost(), 200, FLAT);
  expect(run(`${command} ${good}`)).toMatchObject({ status: 0, stderr: '' });
  const before = readFileSync(good);
  const stderr = expect.stringContaining('wrong is empty. If yours is elsewhere, set THICKET_DATA_DIR');
  expect(thicket([command, `${good}.new`], wrongPlace)).toMatchObject({ status: 0, stderr });
  expect(thicket([command, good], wrongPlace)).toMatchObject({ status: 1, stderr });
  expect(readFileSync(good).equals(before)).toBe(true);
});

test('an import shows its comments in a dry run, and is listed, moved and undone', () => {
  const file = fileWith(walineExport([1], [2, 1]), 'waline.json');
  expect(run(`import ${file} --dry-run --site-url blog.example.com`).stdout).toMatch(
    /On “\/beans\/” \(https:\/\/blog.example.com\/beans\/\)\n {2}In reply to Ann: c1\n.*\n {4}c2/,
  );
  expect(run(`import ${file}`).stdout).toContain('thicket undo-import 1');
  expect(run('move-threads / /blog --dry-run').stdout).toContain('Would move 1 thread:\n  /beans/ → /blog/beans/');
  expect(JSON.parse(run('move-threads / /blog --json').stdout).threadCount).toBe(1);
  expect(run('undo-import 2')).toMatchObject({ status: 1, stderr: 'thicket: There is no such import.\n' });
  expect(run('undo-import 1').stdout).toContain('removed 1 post and 2 comments');
  expect(run('imports').stdout).toMatch(/^1 .*waline.json: 1 post and 2 comments in the waline format \(undone\)/);
});
