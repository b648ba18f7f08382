import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { comments, notices } from '@/db/schema';
import { thicket } from '@/test/server';
import { addMember, ok, siteEnvironment, withEmptySite } from '@/test/site';
import { fileWith, imported, rowsOf, storedComments, storedPosts } from '@/test/transfer';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { moveSubtree } from '@/lib/moderation/move';
import { follow } from '@/lib/comments/follow';
import { findFaults } from '@/lib/site/check';
import { pastImports } from './history';
import { importFile } from './import-file';

withEmptySite();

const LARGE = Array.from({ length: 6_000 }, (_, index) => ({ id: index + 1, parent: index >> 1, body: `c${index}` }));

test('a dry run names the posts to come, and writes nothing', async () => {
  const summary = await imported(rowsOf([1], [2, 1]), { dryRun: true });
  expect(summary).toMatchObject({ added: 2, maxDepth: 2, posts: [{ id: null, title: 'notes', path: null }] });
  expect([await storedPosts(), await storedComments()]).toEqual([[], []]);
});

test('imported comments can be searched, and arrive with the version of their post', async () => {
  await imported([
    { id: 1, body: 'Crème brûlée', date: '2020-01-01' },
    { id: 2, body: 'x', date: '2020-02-02' },
  ]);
  const [post] = await storedPosts();
  expect(await reader().rows(engine().search.matches('comments', [{ exact: ['creme'], others: [] }]))).toMatchObject([
    { id: 1 },
  ]);
  expect(post).toMatchObject({ createdAt: Date.UTC(2020, 0, 1), activeAt: Date.UTC(2020, 1, 2), commentCount: 2 });
  expect((await storedComments())[0]).toMatchObject({ version: post?.version, arrival: post?.version });
});

test('an import notifies nobody, and gives nothing to a member of the same name', async () => {
  const ann = await addMember('Ann');
  await imported(rowsOf([1]));
  ok(await follow(ann, { postId: 1 }, 'follow'));
  const newer = [...rowsOf([1]), { id: 2, author: 'Ann', body: 'Hello @Ann' }];
  expect(await imported(newer)).toMatchObject({ added: 1, posts: [{ id: 1 }] });
  expect(await reader().select().from(notices)).toEqual([]);
  expect(await deleteComment(ann, 2, { scope: 'comment' })).toMatchObject({ code: 'forbidden' });
});

test('a later import follows what moderators did: replies go to a moved parent, and deleted stays deleted', async () => {
  const moderator = await addMember('Mo', 'moderator');
  await imported(rowsOf([1], [2, 1], [3]));
  ok(await moveSubtree(moderator, 2, { newTitle: 'Aside' }));
  ok(await deleteComment(moderator, 3, { scope: 'comment' }));
  expect(await imported(rowsOf([1], [2, 1], [3], [4, 2], [5, 4]))).toMatchObject({ added: 2 });
  expect((await storedPosts()).map(({ commentCount }) => commentCount)).toEqual([1, 3]);
  expect(await findFaults()).toEqual([]);
});

test('two imports of one file at once add each comment once', async () => {
  const file = fileWith(LARGE.slice(0, 1_200));
  const summaries = (await Promise.all([importFile(file), importFile(file)])).map(ok);
  expect(summaries.reduce((sum, { added }) => sum + added, 0)).toBe(1_200);
  expect(await storedPosts()).toMatchObject([{ commentCount: 1_200 }]);
  expect((await pastImports(1)).items).toMatchObject([{ status: 'standing', commentCount: 1_200 }]);
});

test('the command takes a reply while it runs, leaves a sound site when killed, and finishes when run again', async () => {
  const ann = await addMember('Ann');
  const file = fileWith(LARGE);
  const env = { ...process.env, ...siteEnvironment() };
  const child = spawn(process.execPath, ['cli/bin.mjs', 'import', file], { env, stdio: 'ignore' });
  const closed = once(child, 'close');
  while (child.exitCode === null && (await reader().select().from(comments).limit(1)).length === 0) await sleep(2);

  ok(await postComment(ann, { parentId: 1, body: 'Meanwhile' }));
  // On SQLite, the write lock keeps the command from finishing before the signal reaches it. On PostgreSQL, the lock is
  // taken by the first query, which therefore waits for a commit that the command had already sent.
  await transaction(async (tx) => {
    child.kill('SIGKILL');
    await closed;
    await tx.run(sql`select 1`);
  });
  const existing = (await storedComments()).length - 1;
  expect(existing).toBeLessThan(LARGE.length);
  expect(await findFaults()).toEqual([]);

  expect(thicket(['imports'], siteEnvironment()).stdout).toMatch(/^1 .*\(unfinished: .*\n$/);

  expect(ok(await importFile(file))).toMatchObject({ existing, added: LARGE.length - existing, importId: 1 });
  expect(await storedPosts()).toMatchObject([{ commentCount: LARGE.length + 1 }]);
  expect((await pastImports(1)).items).toMatchObject([{ status: 'standing', commentCount: LARGE.length }]);
});
