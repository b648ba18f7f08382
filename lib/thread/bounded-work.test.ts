// What the largest threads cost. Work is counted, never timed.
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { engine, transaction } from '@/db/engine/connection';
import { BUSH, CHAIN, FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { charactersSplitBy, readsOf, tally, watching } from '@/test/work';
import { readComment, readThreadPage } from '../api/read-comments';
import { deleteComment } from '../comments/delete';
import { vote } from '../comments/vote';
import { downloadThread } from '../transfer/download/download-thread';
import { inReadingOrder } from './new-comments';
import { openThread } from './open';
import { parseThreadOptions } from './options';
import { loadThreadPage } from './page';
import { loadSingleComments } from './single';
import { loadSubthreadPage } from './subthread';

withEmptySite();

const load = (actor, post: number, query = {}) => loadThreadPage(actor, post, parseThreadOptions(query));
const treeOf = async (actor, post: number) => (await openThread(actor, post, parseThreadOptions({}))).whole;
const change = (columns) => transaction((tx) => tx.run(sql`update comments set ${columns}`));
const apiPage = (post: number, query = {}) =>
  readThreadPage(null, post, { sort: 'best', shape: 'flat', depth: 10_000, limit: 1, ...query });

/** How often `work` reads this property of the cached tree's nodes. */
async function readsOfProperty(post: number, property: string, work: () => Promise<unknown>) {
  const { forest } = await treeOf(null, post);
  return tally(async (add) => {
    for (const node of forest.byId.values()) {
      const value = node[property];
      Object.defineProperty(node, property, { get: () => (add(), value) });
    }
    await work();
  });
}

/** Ranking a comment that has up votes takes one square root. */
const ranksBy = (work: () => Promise<unknown>) => tally((add) => watching(Math, 'sqrt', () => add(), work));

async function seedLong(total: number, shape) {
  const post = await seedPost();
  const ids = await seedMany(post, total, shape);
  const text = 'A lantern and many more words. '.repeat(645);
  await change(sql`body = ${text}, html = ${`<p>${text}</p>`}`);
  await transaction((tx) =>
    engine().search.add(
      tx,
      'comments',
      ids.map((id) => ({ id, words: 'lantern' })),
    ),
  );
  return { post, ids };
}

test('a large thread is read and nested a part at a time, once for all who ask together, and again after a large delete', async () => {
  const [moderator, post] = [await addMember('Mod', 'moderator'), await seedPost()];
  const [, branch] = await seedMany(post, 30_000, BUSH);
  const first = await readsOf(() => Promise.all([1, 2, 3].map(() => load(null, post))));
  expect(first.maxRows).toBeLessThan(3_000);
  expect(first.rows).toBeLessThan(35_000);

  const { count } = ok(await deleteComment(moderator, branch, { scope: 'subtree' }));
  expect((await readsOf(() => load(null, post))).maxRows).toBeLessThan(3_000);
  expect((await treeOf(null, post)).forest.byId.size).toBe(30_000 - count);

  ok(await deleteComment(moderator, branch + 1, { scope: 'comment' }));
  const entries = await tally((add) =>
    watching(
      Map.prototype,
      'set',
      () => add(),
      () => load(null, post),
    ),
  );
  expect(entries.total).toBeGreaterThan(15_000);
  expect(entries.maxInOneTurn).toBeLessThan(8_000);
});

test('a member with a pending comment keeps their own tree between requests, and nobody else gets it', async () => {
  const [ann, bob, post] = [await addMember('Ann'), await addMember('Bob'), await seedPost()];
  await seedMany(post, 600, FLAT);
  const held = await seedComment(post, null, ann, 'held', { status: 'pending' });
  await seedComment(post, null, bob, 'held too', { status: 'pending' });
  const own = await treeOf(ann, post);
  const reply = await seedComment(post, null, 'A', 'later');
  expect((await treeOf(ann, post)) === own).toBe(true);
  expect([held, reply].map((id) => own.forest.byId.has(id))).toEqual([true, true]);
  for (const other of [bob, null]) expect((await treeOf(other, post)).forest.byId.has(held)).toBe(false);
});

test('many siblings are sorted a part at a time, and a vote or a reply moves only its own comment', async () => {
  const [ann, post] = [await addMember('Ann'), await seedPost()];
  const ids = await seedMany(post, 30_000, FLAT);
  await change(sql`base_score = 1 + id % 1009 * 7919 % 211`);
  expect((await ranksBy(() => load(null, post))).maxInOneTurn).toBeLessThan(150_000);

  ok(await vote(ann, ids[20_000], 1));
  await seedComment(post, null, 'A', 'the best', { baseScore: 500 });
  expect((await ranksBy(() => load(null, post))).total).toBeLessThan(200);
  const order = (await treeOf(null, post)).below(undefined, 'best').map(({ item }) => item);
  expect(order).toHaveLength(30_001);
  expect(order.map(({ id }) => id)).toEqual(order.toSorted((a, b) => b.ups - a.ups || a.id - b.id).map(({ id }) => id));
});

test('a filter by author reads no row for the comments of others, and finds members and imported names alike', async () => {
  const [member, post] = [await addMember('Zoë'), await seedPost()];
  const [root] = await seedMany(post, 3_000, BUSH);
  const own = [await seedComment(post, root, member, 'one'), await seedComment(post, null, 'ZOË', 'two')];
  await load(null, post);
  let page;
  const { rows } = await readsOf(async () => (page = await load(null, post, { author: '@zoë' })));
  expect(inReadingOrder(page.comments).map(({ id }) => id)).toEqual([root, ...own]);
  expect(rows).toBeLessThan(20);
});

test('one comment from the API costs a look at few others, also with a cursor far in', async () => {
  const post = await seedPost();
  const ids = await seedMany(post, 3_000, BUSH);
  const pages = [];
  const { total } = await readsOfProperty(post, 'children', async () => {
    pages.push(await apiPage(post), await apiPage(post, { cursor: `${ids.at(-2)}.0.0` }));
  });
  expect(pages.map(({ comments }) => comments[0].id)).toEqual([ids[0], ids.at(-1)]);
  expect(total).toBeLessThan(100);
});

test('a cursor from below the asked depth goes on with the next comment within it', async () => {
  const post = await seedPost();
  const ids = await seedMany(post, 40, BUSH);
  expect((await apiPage(post, { depth: 2, cursor: `${ids[13]}.0.0` })).comments[0].id).toBe(ids[2]);
});

test('many comments of one long chain cost one walk up it, and one statement for their texts', async () => {
  const post = await seedPost();
  const ids = await seedMany(post, 2_000, CHAIN);
  await transaction((tx) => tx.run(sql`update comments set locked_at = 1 where id = ${ids[1_950]}`));
  await load(null, post);
  let found;
  const { statements } = await readsOf(async () => (found = await loadSingleComments(null, post, ids.slice(-100))));
  expect(statements).toBeLessThan(10);
  expect(found.comments.map(({ can }) => can.reply)).toEqual([...Array(50).fill(true), ...Array(50).fill(false)]);
  expect(found.comments[0]).toMatchObject({ answers: 'Writer 2', links: { root: `/comments/${ids[0]}#c${ids[0]}` } });
  const steps = await readsOfProperty(post, 'parent', async () => {
    await loadSingleComments(null, post, ids.slice(-100));
    await load(null, post, { author: 'Writer 1', only: '1' });
  });
  expect(steps.total).toBeLessThan(3 * 2_000);
});

test('a page of the longest comments ends at its share of text, and the links and cursors still reach them all', async () => {
  const { post, ids } = await seedLong(150, FLAT);
  const [onPages, fromApi] = [[], []];
  const { maxCharacters } = await readsOf(async () => {
    for (let page; !page || page.next; onPages.push(...page.comments))
      page = await load(null, post, { after: String(onPages.at(-1)?.id) });
    for (let page; !page || page.nextCursor; fromApi.push(...page.comments))
      page = await apiPage(post, { limit: 500, cursor: page?.nextCursor });
    await loadSingleComments(null, post, ids);
  });
  expect(maxCharacters).toBeLessThan(1_100_000);
  expect([onPages, fromApi].map((comments) => comments.map(({ id }) => id))).toEqual([ids, ids]);
});

test('the longest replies and ancestors end at the same share, with the nearest ones given', async () => {
  const { post, ids } = await seedLong(200, (index) => (index === 0 ? null : index < 100 ? index - 1 : 0));
  const [page, own] = [await load(null, post), await loadSubthreadPage(null, ids[0], parseThreadOptions({}))];
  for (const { comments } of [page, own]) {
    expect(inReadingOrder(comments).length).toBeLessThan(55);
    expect(comments[0].more.count).toBeGreaterThan(50);
  }
  const { ancestors } = await readComment(null, ids[99], 500);
  expect(ancestors.length).toBeLessThan(55);
  expect(ancestors.at(-1)).toMatchObject({ id: ids[98], depth: 99 });
});

test('long comments are highlighted a few at a time', async () => {
  const { post } = await seedLong(40, FLAT);
  let page;
  const split = await charactersSplitBy(async () => (page = await load(null, post, { q: 'lantern' })));
  expect(page.comments.filter(({ text }) => text.html.includes('<mark>lantern</mark>'))).toHaveLength(40);
  expect(split.maxInOneTurn).toBeLessThan(60_000);
});

test('a download reads long comments a few at a time', async () => {
  const { post } = await seedLong(40, FLAT);
  let text = '';
  const { maxCharacters } = await readsOf(async () => {
    for await (const part of (await downloadThread(null, post, 'csv')).text) text += part;
  });
  expect(text.match(/"A lantern/g)).toHaveLength(40);
  expect(maxCharacters).toBeLessThan(150_000);
});
