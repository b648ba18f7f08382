// The script in a jsdom window, against the real server. All changes are made from the test's own process.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { changeName } from '@/lib/auth/change-account';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { vote } from '@/lib/comments/vote';
import { judge } from '@/lib/moderation/judge';
import { setLocked, setPinned } from '@/lib/moderation/lock-and-pin';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { undo } from '@/lib/moderation/undo';
import { threadRevisions } from '@/lib/thread/changes';
import { BUSH, FLAT, rowOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';
import { SEEDED } from '@/test/trees';
import { connectionTo, openWindow, type TestWindow } from '@/test/window';

let server: Server, reader, writer, moderator, voter;
const cookies = { 'signed out': '', member: '', moderator: '' };

beforeAll(async () => {
  await openEmptySite();
  server = await startServer(siteEnvironment());
  [reader, writer, voter] = [await addMember('Reader'), await addMember('Writer'), await addMember('Voter')];
  moderator = await addMember('Moderator', 'moderator');
  cookies.member = (await sessionCookie(reader)).header;
  cookies.moderator = (await sessionCookie(moderator)).header;
  await setSettings({ embedOrigins: ['https://blog.example.com'] });
});

afterAll(async () => {
  await server.stop();
  await discardSite();
});

async function load(path: string, cookie = '') {
  const connection = connectionTo(server.url, cookie);
  return openWindow(await (await connection.fetch(path)).text(), server.url + path, connection);
}

async function open(path: string, cookie = '') {
  const page = await load(path, cookie);
  page.run('main');
  return page;
}

const OFTEN = { interval: 10 };

async function caughtUp(page: TestWindow, postId: number) {
  const revision = (await threadRevisions([postId])).get(postId);
  await expect.poll(() => page.one('#thread').dataset.revision, OFTEN).toBe(revision);
}

async function press(page: TestWindow, control: HTMLElement) {
  control.click();
  await expect.poll(() => control.isConnected && control.ariaBusy, OFTEN).toBeFalsy();
  expect(page.one('.error')).toBe(null);
}

async function takeNewReplies(page: TestWindow) {
  for (let offer; (offer = page.one('[data-offer=replies]'));) await press(page, offer);
}

/** The markup of the comments and the slots, without the classes that the script adds. */
function shownOn(page: TestWindow) {
  const parts = page.all('#thread, [data-slot]:not([data-slot=done])').map(({ innerHTML }) => innerHTML);
  const html = parts.join('').replace(/ (loaded|arrived)(?=[ "])| tabindex="-1"|<!-- -->/g, '');
  return html.split(/(?=<article)/);
}

interface Scene {
  postId: number;
  ids: number[];
  /** The moderation log's entries that can be undone. */
  entries: number[];
}

let counter = 0;

async function write({ postId, ids }: Scene, parentId: number | null, author, status = 'visible') {
  if (parentId && (await rowOf(parentId)).status !== 'visible') return;
  ids.push(await seedComment(postId, parentId, author, `Text ${++counter}`, { status }));
}

/** Each acts on one comment. A refusal, such as that of restoring what is not deleted, leaves the thread as it is. */
const CHANGES = {
  comment: (scene) => write(scene, null, writer),
  reply: (scene, id) => write(scene, id, writer),
  replyAsReader: (scene, id) => write(scene, id, reader),
  hold: (scene, id) => write(scene, id, writer, 'pending'),
  holdReaders: (scene, id) => write(scene, id, reader, 'pending'),
  approveAll: ({ ids }) => judge(moderator, { commentIds: ids }, 'approve'),
  edit: async (_, id) => editComment(writer, id, { body: `Edit ${++counter}`, revision: (await rowOf(id)).revision }),
  vote: (_, id) => vote(voter, id, 1),
  rename: () => changeName(writer, `Writer ${++counter}`),
  delete: (_, id) => deleteComment(moderator, id, { scope: 'comment' }),
  deleteSubtree: (_, id) => deleteComment(moderator, id, { scope: 'subtree' }),
  restore: (_, id) => restoreComment(moderator, id, { scope: 'comment' }),
  restoreSubtree: (_, id) => restoreComment(moderator, id, { scope: 'subtree' }),
  lock: (_, commentId) => setLocked(moderator, { commentId }, true),
  undo: ({ entries }) => undo(moderator, entries.pop() ?? 0),
};

/** These change the order of what is on the page, or its forms, so the page may offer a reload. */
const UPHEAVALS = {
  move: ({ ids }, id) => moveSubtree(moderator, id, { parentId: ids[0] }),
  lift: (_, id) => deleteComment(moderator, id, { scope: 'lift' }),
  pin: (_, id) => setPinned(moderator, id, true),
  lockPost: ({ postId }) => setLocked(moderator, { postId }, true),
};

function scenarios(changes: string[]) {
  // After each step the reader is offline, gets the event, or also loads the new replies.
  const then = fc.constantFrom('away', 'hears', 'takes');
  const step = fc.record({ change: fc.constantFrom(...changes), pick: fc.nat(1_000), then });
  return fc.record({
    viewer: fc.constantFrom(...Object.keys(cookies)),
    kind: fc.constantFrom('post', 'embed', 'comment'),
    isLarge: fc.boolean(),
    sort: fc.constantFrom('oldest', 'newest'),
    steps: fc.array(step, { minLength: 4, maxLength: 14, size: 'max' }),
  });
}

async function expectFreshLoadAfter({ viewer, kind, isLarge, sort, steps }) {
  const urlKey = `blog.example.com/${++counter}`;
  const postId = await seedPost(undefined, { url: `https://${urlKey}`, urlKey });
  const scene: Scene = { postId, ids: [], entries: [] };
  // Deleted comments make the thread large enough to be cached, while its visible comments still fit on a page.
  if (isLarge) ok(await deleteComment(moderator, (await seedMany(postId, 501, BUSH))[0], { scope: 'subtree' }));
  // The comment whose page is opened is never changed itself, or there might be no such page to load.
  const target = await seedComment(postId, null, writer, 'The target');
  for (const parent of [target, target, 0, 0, 2, null])
    await write(scene, parent === target ? target : (scene.ids[parent] ?? null), writer);
  const pages = { post: `/posts/${postId}?`, embed: `/embed?url=https://${urlKey}&`, comment: `/comments/${target}?` };
  const path = `${pages[kind]}sort=${sort}`;
  const page = await open(path, cookies[viewer]);

  for (const { change, pick, then } of steps) {
    const result = await { ...CHANGES, ...UPHEAVALS }[change](scene, scene.ids[pick % scene.ids.length]);
    if (result?.value?.entryId) scene.entries.push(result.value.entryId);
    if (then !== 'away') await caughtUp(page, postId);
    if (then === 'takes') await takeNewReplies(page);
  }
  // A vote alone is not announced. It comes with the next change.
  await write(scene, target, writer);
  await caughtUp(page, postId);
  await takeNewReplies(page);

  const mayReload = steps.some(({ change }) => change in UPHEAVALS);
  const fresh = await load(path, cookies[viewer]);
  if (!(mayReload && page.one('[data-offer=reload]'))) expect(shownOn(page)).toEqual(shownOn(fresh));
  for (const each of [page, fresh]) each.close();
}

test('after any changes elsewhere, an open page that has taken its new replies equals a fresh load', async () => {
  await fc.assert(fc.asyncProperty(scenarios(Object.keys(CHANGES)), expectFreshLoadAfter), { ...SEEDED, numRuns: 15 });
});

test('with moves, pins and locks among the changes, it equals a fresh load or offers a reload', async () => {
  const changes = Object.keys({ ...CHANGES, ...UPHEAVALS });
  await fc.assert(fc.asyncProperty(scenarios(changes), expectFreshLoadAfter), { ...SEEDED, numRuns: 6 });
});

test('a subtree that is partly on the page vanishes when deleted, and after an undo has the counts of a reload', async () => {
  const postId = await seedPost();
  await seedMany(postId, 490, FLAT);
  const [root] = await seedMany(postId, 31, BUSH);
  const path = `/posts/${postId}?sort=newest`;
  const page = await open(path);
  const countsOn = (each: TestWindow) =>
    each.all(`#count, #c${root} > header .n`).map(({ textContent }) => textContent);
  expect([page.one(`#c${root} .c`), page.one(`#c${root} .more`)]).not.toContain(null);

  const { entryId } = ok(await deleteComment(moderator, root, { scope: 'subtree' }));
  await caughtUp(page, postId);
  expect([page.all('.gone, [data-more=replies]'), countsOn(page)]).toEqual([[], ['490 comments']]);

  ok(await undo(moderator, entryId));
  await caughtUp(page, postId);
  expect(page.one('[data-offer]').textContent).toBe('31 new replies');
  await takeNewReplies(page);
  expect(countsOn(page)).toEqual(['521 comments', '30 replies hidden']);
  expect(countsOn(page)).toEqual(countsOn(await load(path)));
  expect(page.all(`#c${root} .c`)).toHaveLength(30);
});

test('the replies behind a link load in place, once each, while others are added and deleted', async () => {
  const postId = await seedPost();
  const root = await seedComment(postId, null, 'Sample', 'Root');
  const ids = await seedMany(postId, 510, FLAT, root);
  const page = await open(`/posts/${postId}?sort=oldest`);
  const added = await seedComment(postId, ids[505], 'Sample', 'Below one that is not on the page');
  for (const id of [ids[0], ids[507]]) ok(await deleteComment(moderator, id, { scope: 'comment' }));
  await press(page, page.one('[data-more=replies]'));
  const expected = [root, ...ids.slice(1, 506), added, ids[506], ...ids.slice(508)];
  // A live update may replace the link while its replies are still on their way.
  await expect.poll(() => page.all('.c').map(({ id }) => Number(id.slice(1))), OFTEN).toEqual(expected);
  await caughtUp(page, postId);
  expect(page.all('[data-more], [data-offer]')).toEqual([]);
});
