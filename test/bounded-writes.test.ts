// What the largest inputs cost, counted in statements, rows and transactions.
import { json } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { afterEach, expect, test, vi } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { follows, members, outbox, revisions } from '@/db/schema';
import { FLAT, seedComment, seedMany, seedPost } from './seed';
import { addMember, ok, POSTGRES, withEmptySite } from './site';
import { storedComments, storedPosts } from './transfer';
import { deleteAccount } from '../lib/accounts/delete-account';
import { downloadOwnData } from '../lib/accounts/own-data';
import { deleteComment } from '../lib/comments/delete';
import { loadHistory } from '../lib/comments/details';
import { loadPublicComments } from '../lib/comments/list';
import { postComment } from '../lib/comments/reply';
import { deliverMail } from '../lib/notify/mail/deliver';
import { prepareText } from '../lib/text/prepare';
import { prepareFor, scheduling } from '../lib/text/schedule';
import { findFaults } from '../lib/site/check';
import { cleanUp } from '../lib/jobs/clean-up';

withEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9' });
afterEach(() => {
  vi.restoreAllMocks();
  scheduling.inWorker = undefined;
});

/** The number of statements in each transaction that `work` runs. `before` is called with each one's index. */
async function statementsIn(work: () => Promise<unknown>, before = (index: number): unknown => index) {
  const [run, counts] = [engine().transaction, [] as number[]];
  const spy = vi.spyOn(engine(), 'transaction').mockImplementation(async (inner, company) => {
    const index = counts.push(0) - 1;
    before(index);
    const counting = (tx) => new Proxy(tx, { get: (target, name) => (counts[index]++, target[name]) });
    return run((tx) => inner(counting(tx)), company);
  });
  await work().finally(() => spy.mockRestore());
  return counts;
}

async function followedBy(total: number) {
  const postId = await seedPost();
  const followers = Array.from({ length: total }, (_, index) => `f${postId}-${index}`).map((name) => ({
    ...{ name, nameKey: name, email: `${name}@example.com`, createdAt: 1, verifiedAt: 1 },
  }));
  await transaction(async (tx) => {
    const rows = await tx.insert(members).values(followers).returning({ memberId: members.id });
    await tx.insert(follows).values(rows.map((row) => ({ ...row, postId, mode: 'follow' as const })));
  });
  return postId;
}

test('a reply takes as many statements for 1,000 followers as for one, and tells them all', async () => {
  const ann = await addMember('Ann');
  const reply = (postId: number) => statementsIn(async () => ok(await postComment(ann, { postId, body: 'Hello' })));
  // A site's first comment also starts its search index.
  await reply(await seedPost());
  expect(await reply(await followedBy(1_000))).toEqual(await reply(await followedBy(1)));
  expect(await reader().values(sql`select count(*) from notices`)).toEqual([[1_001]]);
  expect(await reader().select().from(outbox)).toHaveLength(1_001);
});

async function withRevisions(commentId: number, total: number) {
  const rows = Array.from({ length: total }, (_, revision) => ({ commentId, revision, writtenAt: 1 }));
  await transaction(async (tx) => {
    await tx
      .insert(revisions)
      .values(rows.map((row) => ({ ...row, body: `v${row.revision}`, html: `v${row.revision}` })));
    await tx.run(sql`update comments set revision = ${total} where id = ${commentId}`);
  });
}

test('a long history comes a page at a time, numbered from its beginning', async () => {
  const id = await seedComment(await seedPost(), null, 'Sample', 'text');
  await withRevisions(id, 60);
  const [first, last] = [await loadHistory(null, id, 1), await loadHistory(null, id, 6)];
  expect([first.items.length, first.hasMore, first.items[0]]).toMatchObject([10, true, { number: 60, html: 'v59' }]);
  expect([last.items.length, last.hasMore, last.items.at(-1)]).toMatchObject([10, false, { number: 1, html: 'v0' }]);
});

test('a list shows the beginning of a very long comment, and a page far into it is read in the background', async () => {
  const postId = await seedPost();
  await seedMany(postId, 3_000, FLAT);
  const id = await seedComment(postId, null, 'Sample', '<'.repeat(20_000), { createdAt: Date.now() + 1 });
  const background = vi.spyOn(engine().background, 'rows');
  const [{ html }] = (await loadPublicComments({ postId }, 1)).items;
  expect([html.length < 10_000, html]).toEqual([true, expect.stringContaining(`/comments/${id}#c${id}">Read it all`)]);
  // On PostgreSQL every read is in the background.
  expect(background).toHaveBeenCalledTimes(POSTGRES ? 1 : 0);
  expect((await loadPublicComments({ postId }, 121)).items).toMatchObject([{ html: '<p>Comment number 0.</p>' }]);
  expect(background).toHaveBeenCalledTimes(POSTGRES ? 2 : 1);
});

test('other requests get their turn while the mails about a deleted comment are dropped', async () => {
  const ann = await addMember('Ann');
  const { id } = ok(await postComment(ann, { postId: await followedBy(20), body: 'Hello' }));
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  const delivering = deliverMail();
  await nextTurn();
  expect((await reader().select().from(outbox)).length).toBeGreaterThan(10);
  await delivering;
  expect(await reader().select().from(outbox)).toEqual([]);
});

async function prolificMember() {
  const ann = await addMember('Ann');
  const ids = await seedMany(await seedPost(ann), 1_000, FLAT);
  await transaction((tx) => tx.run(sql`update comments set author_id = ${ann.id}, author_name = null`));
  return { ann, ids };
}

test('a large account downloads in pieces that add up to one document', async () => {
  const { ann, ids } = await prolificMember();
  await withRevisions(ids[60], 120);
  const pieces = [];
  for await (const piece of ok(await downloadOwnData(ann))) pieces.push(piece);
  const { comments } = await json(pieces);
  expect([pieces.length > 1, comments.map(({ id }) => id), comments[60].earlier.length]).toEqual([true, ids, 120]);
});

test('a large account is erased in many transactions, and the clean-up goes on where that was cut off', async () => {
  const { ann } = await prolificMember();
  const cutOff = (index: number) => {
    if (index === 6) throw new Error('The process is gone');
  };
  await expect(statementsIn(() => deleteAccount(ann, '', 'a'), cutOff)).rejects.toThrow('is gone');
  const left = async () => (await storedComments()).filter(({ body }) => body !== '');
  expect([(await left()).length, new Set((await left()).map(({ status }) => status))]).toEqual([
    600,
    new Set(['deleted']),
  ]);
  await cleanUp();
  expect([await left(), await storedPosts(), await findFaults()]).toMatchObject([[], [{ body: '' }], []]);
});

test('long texts go to the worker, where one member’s pile does not keep another waiting', async () => {
  const started = [];
  scheduling.inWorker = async (source) => {
    started.push(source.body.slice(0, 2));
    return prepareText(source);
  };
  const send = (memberId: number, name: string, length = 3_000) =>
    prepareFor(memberId, { body: name.padEnd(length, '.'), format: 'markdown' });
  await Promise.all([send(1, 'a1'), send(1, 'a2'), send(1, 'a3'), send(2, 'b1'), send(2, 'b2', 100)]);
  expect([started, scheduling.turns.size]).toEqual([['a1', 'b1', 'a2', 'a3'], 0]);
});
