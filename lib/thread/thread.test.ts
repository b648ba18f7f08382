import Database from 'better-sqlite3';
import fc from 'fast-check';
import pg from 'pg';
import { expect, test, vi } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { votes } from '@/db/schema';
import { readThread, votedAmong } from '@/db/queries/comments/thread';
import { readVersions } from '@/db/queries/posts/versions';
import { seededRandom } from '@/test/random';
import { BUSH, CHAIN, countOf, FLAT, rowOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { SEEDED } from '@/test/trees';
import { changeName } from '../auth/change-account';
import { muteMember } from '../accounts/mute';
import type { Actor } from '../access/viewer';
import { deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { canReadComment } from '../access/visibility';
import { postComment } from '../comments/reply';
import { saveComment } from '../comments/save';
import { vote } from '../comments/vote';
import { judge } from '../moderation/judge';
import { setLocked, setPinned } from '../moderation/lock-and-pin';
import { moveSubtree } from '../moderation/move';
import { walk } from './tree/nest';
import { SortedTree } from './tree/sorted-tree';
import { changesSince } from './changes';
import { inReadingOrder } from './new-comments';
import { openThread } from './open';
import { parseThreadOptions } from './options';
import { wilson } from './tree/order';
import { loadThreadPage } from './page';
import { loadSubthreadPage } from './subthread';
import { recordVisit } from './visit';
import { present } from './present';

withEmptySite();

const load = (actor: Actor, postId: number, query = {}) => loadThreadPage(actor, postId, parseThreadOptions(query));
const shown = (page) => inReadingOrder(page.comments);
const ids = (page) => shown(page).map(({ id }) => id);

/** Follows every link to more comments, as a crawler would, and checks each page's limits and each link's number. */
async function crawl(postId: number, query = {}) {
  const visits = new Map<number, number>();
  async function follow(href: string): Promise<number> {
    const url = new URL(href, 'http://site.invalid');
    const [, kind, id] = url.pathname.split('/');
    const options = parseThreadOptions(Object.fromEntries(url.searchParams));
    const page = await (kind === 'posts' ? loadThreadPage : loadSubthreadPage)(null, Number(id), options);
    const depthOf = (views) => Math.max(0, ...views.map(({ replies }) => 1 + depthOf(replies)));
    expect(shown(page).length).toBeLessThanOrEqual(500);
    expect(depthOf(page.comments)).toBeLessThanOrEqual(25);

    const own = 'target' in page ? inReadingOrder(page.target.replies) : shown(page);
    let total = 0;
    for (const { id } of own.filter(({ text }) => text)) visits.set(id, (visits.get(id) ?? 0) + 1);
    total += own.filter(({ text }) => text).length;
    for (const link of [...shown(page).map(({ more }) => more), 'next' in page && page.next].filter(Boolean)) {
      expect(await follow(link.href)).toBe(link.count);
      total += link.count;
    }
    return total;
  }
  const total = await follow(`/posts/${postId}?${new URLSearchParams(query)}`);
  expect([...visits.values()].every((times) => times === 1)).toBe(true);
  return total;
}

/** What reaches either driver. */
async function statementsOf(work: () => Promise<unknown>): Promise<string[]> {
  const statement = Object.getPrototypeOf(new Database(':memory:').prepare('select 1'));
  const sqlite = ['all', 'get', 'run', 'iterate'].map((method) => vi.spyOn(statement, method));
  const postgres = vi.spyOn(pg.Client.prototype, 'query');
  await work();
  const texts = [
    ...sqlite.flatMap(({ mock }) => mock.contexts.map(({ source }) => source)),
    ...postgres.mock.calls.map(([{ text }]) => text),
  ];
  vi.restoreAllMocks();
  // A new connection to PostgreSQL is first given its settings.
  return texts.filter((text) => !text?.includes('set_config'));
}

test('a thread takes the same statements for 3 comments, for 500 and for a chain 400 deep, and one of them reads it', async () => {
  const member = await addMember('Ann');
  const calls = [];
  for (const [total, shape] of [
    [3, BUSH],
    [500, BUSH],
    [400, CHAIN],
  ] as const) {
    const post = await seedPost();
    await seedMany(post, total, shape);
    const statements = await statementsOf(() => load(member, post));
    calls.push([statements.length, statements.filter((text) => /comments|posts/.test(text)).length]);
    const page = await load(member, post);
    expect(shown(page).length).toBe(shape === CHAIN ? 25 : total);
  }
  expect(calls).toEqual([
    [5, 1],
    [5, 1],
    [5, 1],
  ]);
});

test.each([
  ['more top-level comments than fit on a page', 1201, FLAT],
  ['one comment with 10,000 direct replies', 10_001, (index) => (index ? 0 : null)],
  ['a chain 10,000 deep', 10_000, CHAIN],
])('links reach each comment exactly once in %s', async (_name, total, shape) => {
  const post = await seedPost();
  await seedMany(post, total, shape);
  expect(await crawl(post)).toBe(total);
});

test.skipIf(POSTGRES)(
  'links reach each visible comment exactly once in random threads with deletions, in any order',
  async () => {
    const moderator = await addMember('Mod', 'moderator');
    const draws = fc.array(fc.nat(), { minLength: 1500, maxLength: 1500 });
    await fc.assert(
      fc.asyncProperty(draws, fc.constantFrom('best', 'newest'), async (draws, sort) => {
        const post = await seedPost();
        const shape = (index) =>
          index === 0 || draws[index] % 40 === 0 ? null : draws[index] % 2 ? index - 1 : draws[index] % index;
        const all = await seedMany(post, draws.length, shape);
        for (const draw of draws.slice(0, 20)) {
          ok(await deleteComment(moderator, all[draw % all.length], { scope: draw % 5 ? 'comment' : 'subtree' }));
        }
        expect(await crawl(post, { sort })).toBe(await countOf(post));
      }),
      { ...SEEDED, numRuns: 5, endOnFailure: true },
    );
  },
);

test('show=all holds up to 5,000 comments', async () => {
  const post = await seedPost();
  await seedMany(post, 5200, BUSH);
  expect(shown(await load(null, post, { show: 'all' }))).toHaveLength(5000);
});

test('the count equals what a reader can read, and hidden text and authors stay out of the view', async () => {
  const [author, moderator, post] = [
    await addMember('Secretive'),
    await addMember('Mod', 'moderator'),
    await seedPost(),
  ];
  for (const status of ['deleted', 'spam', 'pending']) {
    await seedComment(post, await seedComment(post, null, author, `${status} text`, { status }), 'Other', 'a reply');
    await seedComment(post, null, author, `${status} leaf`, { status });
  }
  const page = await load(null, post);
  expect([page.post.commentCount, shown(page).filter(({ text }) => text).length, shown(page).length]).toEqual([
    3, 3, 6,
  ]);
  expect(JSON.stringify(page.comments)).not.toMatch(/ text| leaf|Secretive/);
  for (const viewer of [author, moderator]) {
    expect(JSON.stringify((await load(viewer, post)).comments).match(/\w+ (text|leaf)/g)).toEqual([
      'pending text',
      'pending leaf',
    ]);
  }
});

test('each order ranks as documented, with pinned comments first and ties by id', async () => {
  const post = await seedPost();
  const scores = [
    [1, 0],
    [60, 40],
    [10, 0],
    [5, 5],
    [0, 0],
    [0, 0],
  ];
  const all = [];
  for (const [index, [ups, downs]] of scores.entries()) {
    all.push(await seedComment(post, null, 'A', 'text', { ups, downs, createdAt: 1000 + Math.min(index, 4) }));
  }
  const order = async (sort) => ids(await load(null, post, { sort })).map((id) => all.indexOf(id));
  expect(await order('best')).toEqual([2, 1, 0, 3, 4, 5]);
  expect(await order('top')).toEqual([1, 2, 0, 3, 4, 5]);
  expect(await order('controversial')).toEqual([1, 3, 0, 2, 4, 5]);
  expect(await order('oldest')).toEqual([0, 1, 2, 3, 4, 5]);
  expect(await order('newest')).toEqual([5, 4, 3, 2, 1, 0]);
  ok(await setPinned(await addMember('Mod', 'moderator'), all[4], true));
  expect((await order('top'))[0]).toBe(4);
  expect(wilson(1, 0)).toBeCloseTo(1 / (1 + 1.28155 ** 2), 4);
});

test('a large thread’s cached tree follows every change at once, and shows a pending comment only to its author', async () => {
  const [ann, bob, moderator] = [await addMember('Ann'), await addMember('Bob'), await addMember('Mod', 'moderator')];
  const [post, elsewhere] = [await seedPost(), await seedPost()];
  const [first, second, third] = await seedMany(post, 600, FLAT);
  await load(null, post);
  const { id } = ok(await postComment(ann, { parentId: first, body: 'fresh' }));
  expect(ids(await load(null, post)).slice(0, 3)).toEqual([first, id, second]);
  ok(await moveSubtree(moderator, second, { postId: elsewhere }));
  expect(ids(await load(null, post)).slice(0, 3)).toEqual([first, id, third]);

  ok(await vote(bob, id, 1));
  expect(shown(await load(bob, post))[1].text).toMatchObject({ score: 1, vote: 1 });
  ok(await editComment(ann, id, { body: 'held', revision: 0, honeypot: 'filled' }));
  for (const [viewer, sees] of [
    [ann, true],
    [bob, false],
    [moderator, true],
    [null, false],
  ] as const) {
    expect(ids(await load(viewer, post)).includes(id)).toBe(sees);
  }
});

test('after any run of changes, the cached tree and views give the page that reading the thread whole gives', async () => {
  await setSettings({ commentsPerMinute: 1000 });
  const [ann, moderator] = [await addMember('Ann'), await addMember('Mod', 'moderator')];
  const [post, elsewhere] = [await seedPost(), await seedPost()];
  // Deleted comments make the thread too large for a page, while what can be read still fits on one.
  ok(await deleteComment(moderator, (await seedMany(post, 501, BUSH))[0], { scope: 'subtree' }));
  const all = await seedMany(post, 12, BUSH);
  const random = seededRandom(77_777);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const reply = async (honeypot?: string) => {
    const result = await postComment(ann, {
      postId: post,
      parentId: pick([undefined, ...all]),
      body: `${random()}`,
      honeypot,
    });
    if (result.ok) all.push(result.value.id);
  };
  const changes = {
    reply,
    hold: () => reply('held'),
    approve: () => judge(moderator, { commentIds: all.slice(-5) }, 'approve'),
    vote: () => vote(moderator, pick(all), pick([1, -1])),
    edit: async () => {
      const { id, revision } = await rowOf(pick(all));
      return editComment(ann, id, { body: `${random()}`, revision });
    },
    lock: () => setLocked(moderator, { commentId: pick(all) }, random() < 0.5),
    delete: () => deleteComment(moderator, pick(all), { scope: 'comment' }),
    move: () =>
      moveSubtree(moderator, pick(all), pick([{ parentId: pick(all) }, { postId: post }, { postId: elsewhere }])),
  };
  const versionNow = async () => (await readVersions(reader(), [post])).posts[0].version;
  // A random change may be refused or do nothing, but each kind must take effect in some round.
  const effective = new Set<string>();
  const shape = (page) =>
    shown(page).map(({ id, parentId, replyCount, text }) => [
      [id, parentId, replyCount],
      text && [text.score, text.vote, text.author.name, text.html],
    ]);
  const bystander = await addMember('Bystander');
  let reused = 0;
  async function presentUncached(viewer) {
    const thread = await openThread(viewer, post, parseThreadOptions({ sort: 'top' }));
    const layout = { tops: thread.whole.below(undefined, 'top'), chosen: new Set(thread.whole.forest.byId.values()) };
    return present({ ...thread, isLarge: false }, { ...layout, maxDepth: 25 });
  }
  async function readWhole(viewer) {
    const { comments } = await readThread(reader(), post, { memberId: viewer?.id, max: 5_000, maxBytes: 1e9 });
    const whole = await SortedTree.of(comments, (comment) => canReadComment(viewer, comment));
    return [...walk(whole.below(undefined, 'top'), (node) => whole.below(node, 'top'))].map(([{ item, wanted }]) => {
      const text = canReadComment(viewer, item)
        ? [item.ups - item.downs, item.vote ?? 0, item.author, item.html]
        : undefined;
      return [[item.id, item.parentId, wanted - Number(Boolean(text))], text];
    });
  }
  for (let round = 0; round < 70; round++) {
    for (let step = round % 3; step >= 0; step--) {
      const [kind, before] = [pick(['reply', 'reply', ...Object.keys(changes)]), await versionNow()];
      await changes[kind]();
      if ((await versionNow()) > before) effective.add(kind);
    }
    await saveComment(bystander, pick(all), round % 3 > 0);
    ok(await muteMember(bystander, { memberId: ann.id }, round % 10 > 6));
    if (round % 20 === 9) ok(await changeName(ann, `Ann ${round}`));
    if (round % 15 === 14) await setSettings({ downVotes: round % 2 === 1 });
    for (const viewer of [null, ann, moderator, bystander]) {
      const [cached, again] = await Promise.all([1, 2].map(() => load(viewer, post, { sort: 'top' })));
      const whole = await readWhole(viewer);
      expect([shape(cached), shape(again)]).toEqual([whole, whole]);
      expect(whole).not.toEqual([]);
      expect(cached.comments).toEqual(await presentUncached(viewer));
      const later = await load(viewer, post, { sort: 'top' });
      reused += later.comments.filter(({ can }, index) => can === again.comments[index].can).length;
    }
  }
  expect(effective).toEqual(new Set(Object.keys(changes)));
  expect(reused).toBeGreaterThan(100);
});

test('members of one role share the views of a large thread, and none gets another’s marks or held name', async () => {
  const [ann, bob, post] = [await addMember('Ann'), await addMember('Bob'), await seedPost()];
  const [voted, saved, plain] = await seedMany(post, 501, FLAT);
  ok(await vote(ann, voted, 1));
  ok(await saveComment(ann, saved, true));
  const viewsOf = async (viewer) =>
    new Map(shown(await load(viewer, post, { show: 'all' })).map((view) => [view.id, view]));
  const [anns, bobs] = [await viewsOf(ann), await viewsOf(bob)];
  expect([anns, bobs].map((views) => views.get(voted).text.vote)).toEqual([1, 0]);
  expect([anns, bobs].map((views) => views.get(saved).text.isSaved)).toEqual([true, false]);
  expect(bobs.get(plain).text).toBe(anns.get(plain).text);

  const held = await seedComment(post, null, ann, 'held', { status: 'pending' });
  const reply = await seedComment(post, held, 'A', 'written before the hold');
  expect([(await viewsOf(ann)).get(reply).answers, (await viewsOf(bob)).get(reply).answers]).toEqual([
    'Ann',
    undefined,
  ]);
});

test('a comment is new from when it becomes visible, and stays new through a visit', async () => {
  const [ann, post] = [await addMember('Ann'), await seedPost()];
  const visit = async (startsVisit: boolean) => {
    const page = await loadThreadPage(ann, post, parseThreadOptions({}), startsVisit);
    if (page.visit) await recordVisit(page.visit);
    return page.news?.count ?? 0;
  };
  await seedComment(post, null, 'A', 'before the first visit');
  expect(await visit(true)).toBe(0);
  await seedComment(post, null, 'A', 'news');
  await seedComment(post, null, 'A', 'held', { status: 'pending' });
  expect([await visit(true), await visit(false), await visit(true)]).toEqual([1, 1, 0]);
});

test('live changes name public comments only, and none of a draft', async () => {
  const [ann, post] = [await addMember('Ann'), await seedPost()];
  const old = await seedComment(post, null, ann, 'old');
  const { version } = await changesSince(post, 0);
  const id = await seedComment(post, old, 'A', 'new');
  ok(await deleteComment(ann, await seedComment(post, null, ann, 'held', { status: 'pending' }), { scope: 'comment' }));
  ok(await deleteComment(ann, old, { scope: 'comment' }));
  expect(await changesSince(post, version)).toMatchObject({
    added: [{ id, parentId: old }],
    removed: [old],
    commentCount: 1,
  });
  expect(await changesSince(await seedPost(ann, { status: 'draft' }), 0)).toBeUndefined();
});

test('the next page starts in the same place when the comment before it has been deleted', async () => {
  const [moderator, post] = [await addMember('Mod', 'moderator'), await seedPost()];
  const ids = await seedMany(post, 600, FLAT);
  ok(await deleteComment(moderator, ids[499], { scope: 'subtree' }));
  const { comments } = await loadThreadPage(null, post, parseThreadOptions({ after: String(ids[499]) }));
  expect(comments.map(({ id }) => id)).toEqual(ids.slice(500));
});

test.each([3, 300])('a member’s votes on a page are found among %i of theirs', async (total) => {
  const ann = await addMember('Ann');
  const ids = await seedMany(await seedPost(), total + 1, FLAT);
  const rows = ids.slice(1).map((commentId) => ({ memberId: ann.id, commentId, value: 1 }));
  await transaction(async (tx) => void (await tx.insert(votes).values(rows)));
  expect(await votedAmong(reader(), ann.id, [ids[0], ids.at(-1)])).toEqual([ids.at(-1)]);
});
