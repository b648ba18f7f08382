// The real server, with every change made from this process, which is another one.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { createApiToken } from '@/lib/auth/api-tokens';
import { changeName } from '@/lib/auth/change-account';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { vote } from '@/lib/comments/vote';
import { moveSubtree } from '@/lib/moderation/move';
import { deletePost } from '@/lib/posts/delete';
import { editPost } from '@/lib/posts/write';
import { changeSettings } from '@/lib/site/change-settings';
import { isFresh } from '@/lib/site/freshness';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';
import { RequestQueue } from '../load/request-queue';
import { cacheable } from './cacheable';
import { PageCache } from './page-cache';

let server: Server, ann, admin;

beforeAll(async () => {
  await openEmptySite();
  [ann, admin] = [await addMember('Ann'), await addMember('Boss', 'admin')];
  server = await startServer(siteEnvironment());
});

afterAll(async () => {
  await server.stop();
  await discardSite();
});

const get = (path: string, headers = {}) => fetch(server.url + path, { headers });
const text = async (path: string, headers = {}) => (await get(path, headers)).text();

/** Changes a comment's text and no version, so that only a new render can show it. */
function changeUnnoticed(id: number, words: string) {
  return transaction((tx) => tx.rows(sql`update comments set html = ${words} where id = ${id} returning id`));
}

test('simultaneous misses share one render', async () => {
  const render = vi.fn(async () => {
    await setTimeout(50);
    return { status: 200, headers: {}, body: Buffer.from('The page') };
  });
  const cache = new PageCache(render, new RequestQueue(2));
  const front = createServer((request, response) => cache.serve(request, response, cacheable(request)));
  onTestFinished(() => front.close().closeAllConnections());
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${front.address().port}/posts/${await seedPost()}`;
  const pages = await Promise.all(Array.from({ length: 10 }, async () => (await fetch(url)).text()));
  expect([new Set(pages), render.mock.calls.length]).toEqual([new Set(['The page']), 1]);
});

test('later readers get the same render, and its ETag holds until a change', async () => {
  const post = await seedPost();
  const [id] = await seedMany(post, 400, FLAT);
  await get(`/posts/${post}`, { 'accept-encoding': 'br' });
  await changeUnnoticed(id, 'Rendered again');
  const again = await get(`/posts/${post}?utm_source=x`, { 'accept-encoding': 'br' });
  expect([(await again.text()).includes('Rendered again'), again.headers.get('content-encoding')]).toEqual([
    false,
    'br',
  ]);
  const revalidate = async () =>
    (await get(`/posts/${post}`, { 'accept-encoding': 'br', 'if-none-match': again.headers.get('etag') })).status;
  expect(await revalidate()).toBe(304);
  await seedComment(post, null, 'A', 'new');
  expect(await revalidate()).toBe(200);
  expect(await text(`/posts/${post}`)).toContain('Rendered again');
});

test('the API’s signed-out answers are cached until a change, with its own headers, and a token’s never are', async () => {
  const post = await seedPost();
  const id = await seedComment(post, null, ann, 'At first');
  await seedComment(post, null, ann, 'Private pending', { status: 'pending' });
  const [thread, comment] = [`/api/v1/posts/${post}/comments`, `/api/v1/comments/${id}`];
  const own = { authorization: `Bearer ${ok(await createApiToken(ann, 'tests'))}` };
  expect(await text(thread, own)).toContain('Private pending');
  const { headers } = await get(thread);
  await get(comment);
  await changeUnnoticed(id, 'Rendered again');
  for (const path of [thread, comment]) expect(await text(path)).not.toMatch(/Rendered again|Private/);
  expect([await text(comment, own), await text(`${thread}?limit=1&sort=oldest`)]).toEqual(
    Array(2).fill(expect.stringContaining('Rendered again')),
  );
  const again = await get(thread, { 'if-none-match': headers.get('etag') });
  expect([again.status, again.headers.get('access-control-allow-origin')]).toEqual([304, '*']);
  expect((await get(thread, { authorization: 'Bearer wrong' })).status).toBe(401);
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  expect([await text(thread), (await get(comment)).status]).toEqual([expect.not.stringMatching(/At first|again/), 404]);
});

test('every page tells proxies not to rewrite it', async () => {
  for (const headers of [{}, { cookie: (await sessionCookie(ann)).header }])
    for (const path of ['/', '/nowhere'])
      expect((await get(path, headers)).headers.get('cache-control')).toContain('no-transform');
});

describe('under an article', () => {
  const BLOG = 'https://blog.example.com';
  const embedOf = (path: string, rest = '') => `/embed?url=${encodeURIComponent(BLOG + path)}${rest}`;
  const threadAt = (path: string) => seedPost(undefined, { url: BLOG + path, urlKey: `blog.example.com${path}` });
  beforeEach(async () => void ok(await changeSettings(admin, { embedOrigins: [BLOG] })));

  test('an embed and a comment’s page stay cached through changes to other posts, and not to their own', async () => {
    const post = await threadAt('/cached');
    const id = await seedComment(post, null, 'A', 'At first');
    for (const path of [embedOf('/cached'), `/comments/${id}`]) expect(await text(path)).toContain('At first');
    await changeUnnoticed(id, 'Rendered again');
    await seedComment(await seedPost(), null, 'A', 'Elsewhere');
    const sameThread = embedOf('/cached?utm_source=feed', '&title=Another&back=zqx&key=&at=');
    for (const path of [embedOf('/cached'), sameThread, `/comments/${id}`])
      expect(await text(path)).toContain('At first');
    await seedComment(post, id, 'A', 'A reply');
    for (const path of [sameThread, `/comments/${id}`]) expect(await text(path)).toMatch(/Rendered again.*A reply/s);
    expect(await text(embedOf('/cached'))).not.toMatch(/Another|zqx|utm_source/);
  });

  test('an embed follows its first comment, its thread’s deletion and the list of origins', async () => {
    expect(await text(embedOf('/fresh'))).toContain('0 comments');
    const post = await threadAt('/fresh');
    await seedComment(post, null, 'A', 'The first');
    expect(await text(embedOf('/fresh'))).toContain('The first');
    ok(await changeSettings(admin, { embedOrigins: [] }));
    const unlisted = await get(embedOf('/fresh'));
    expect(unlisted.headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
    ok(await changeSettings(admin, { embedOrigins: [BLOG] }));
    expect((await get(embedOf('/fresh'))).headers.get('content-security-policy')).toContain(`frame-ancestors ${BLOG}`);
    ok(await deletePost(admin, post));
    expect(await text(embedOf('/fresh'))).not.toContain('The first');
  });

  test('a member’s embed and comment page are their own', async () => {
    const post = await threadAt('/held');
    const held = await seedComment(post, null, ann, 'Private pending', { status: 'pending' });
    const cookie = (await sessionCookie(ann)).header;
    for (const path of [embedOf('/held'), `/comments/${held}`]) {
      const shows = async (headers = {}) => (await text(path, headers)).includes('Private pending');
      expect([await shows(), await shows({ cookie }), await shows()]).toEqual([false, true, false]);
    }
  });

  test('a comment’s page follows it to another post', async () => {
    const [from, to] = [await seedPost(), await seedPost(undefined, { title: 'Its new home' })];
    const id = await seedComment(from, null, 'A', 'Moving');
    expect(await text(`/comments/${id}`)).not.toContain('Its new home');
    ok(await moveSubtree(admin, id, { postId: to }));
    expect(await text(`/comments/${id}`)).toContain('Its new home');
    await seedComment(to, id, 'A', 'A reply there');
    expect(await text(`/comments/${id}`)).toContain('A reply there');
  });

  test('counts are cached until a thread changes, and each origin gets its own permission to read them', async () => {
    const post = await threadAt('/counted');
    const path = `/embed/counts?url=${encodeURIComponent(`${BLOG}/counted`)}`;
    const before = await text(path, { origin: BLOG });
    await transaction((tx) => tx.rows(sql`update posts set comment_count = 40 where id = ${post} returning id`));
    expect(await text(path, { origin: BLOG })).toBe(before);
    await seedComment(post, null, 'A', 'One more');
    expect(await text(path, { origin: BLOG })).toContain('41');
    const allowed = async (origin: string) => (await get(path, { origin })).headers.get('access-control-allow-origin');
    expect([await allowed(BLOG), await allowed('https://other.example')]).toEqual([BLOG, null]);
  });
});

test.each([
  ['small', 1],
  ['large', 600],
])('every kind of change to a %s thread shows on the very next request', async (size, total) => {
  const [postId, elsewhere] = [await seedPost(ann), await seedPost()];
  const [first] = await seedMany(postId, total, FLAT);
  const viewers = [{}, { cookie: (await sessionCookie(admin)).header }];
  const shows = async (words: string, expected: boolean, path = `/posts/${postId}`) => {
    for (const headers of viewers) expect((await text(path, headers)).includes(words), words).toBe(expected);
  };
  await shows('a reply', false);
  await shows('edited words', false, `/posts/${elsewhere}`);
  const { id } = ok(await postComment(ann, { parentId: first, body: 'a reply' }));
  await shows('a reply', true);
  ok(await editComment(ann, id, { body: 'edited words', revision: 0 }));
  await shows('edited words', true);
  await shows(`Ann ${size}`, false, '/');
  ok(await changeName(ann, `Ann ${size}`));
  await shows(`Comment by Ann ${size}`, true);
  await shows(`Ann ${size}`, true, '/');
  ok(await changeSettings(admin, { siteName: `Site ${size}` }));
  await shows(`Site ${size}`, true);
  ok(await moveSubtree(admin, id, { postId: elsewhere }));
  await shows('edited words', false);
  await shows('edited words', true, `/posts/${elsewhere}`);
  await shows('edited words', true, `/posts/${elsewhere}/feed`);
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  await shows('edited words', false, `/posts/${elsewhere}`);
  await shows('edited words', false, `/posts/${elsewhere}/feed`);
  ok(await editPost(ann, postId, { title: 'Retitled', body: '', revision: 0 }));
  await shows('Retitled', true);
  ok(await deletePost(ann, postId));
  await shows('Retitled', false);
  ok(await deletePost(admin, postId));
  expect((await get(`/posts/${postId}`)).status).toBe(404);
});

test('a voter sees their vote at once, and others’ scores lag by less than five seconds', async () => {
  const post = await seedPost();
  const [id] = await seedMany(post, 600, FLAT);
  const headers = { cookie: (await sessionCookie(ann)).header };
  for (const reader of [{}, headers]) expect(await text(`/posts/${post}`, reader)).not.toContain('1 point');
  ok(await vote(ann, id, 1));
  expect(await text(`/posts/${post}`, headers)).toMatch(/aria-pressed="true"[^]*1 point/);
  expect(await text(`/posts/${post}`, { cookie: (await sessionCookie(admin)).header })).not.toContain(
    'aria-pressed="true"',
  );
  await expect.poll(() => text(`/posts/${post}`), { interval: 250 }).toContain('1 point');
  const made = { content: 'same', scores: 1, takenAt: 0 };
  expect([isFresh(made, { ...made, scores: 2, takenAt: 4_500 }), isFresh(made, { ...made, takenAt: 50_000 })]).toEqual([
    false,
    true,
  ]);
});

test('no member’s page, draft or pending comment reaches anyone else', async () => {
  const [member, other] = [await addMember('Private Person'), await addMember('Other')];
  const [post, draft] = [await seedPost(), await seedPost(member, { status: 'draft', title: 'Private draft' })];
  await seedMany(post, 600, FLAT, await seedComment(post, null, member, 'Private pending', { status: 'pending' }));
  const secrets = {
    [`/posts/${post}`]: 'Private pending',
    [`/posts/${draft}`]: 'Private draft',
    '/': 'Private Person',
  };
  for (const [path, secret] of Object.entries(secrets)) {
    const own = await get(path, { cookie: (await sessionCookie(member)).header });
    expect([await own.text(), own.headers.get('cache-control')]).toEqual([
      expect.stringContaining(secret),
      expect.stringContaining('private'),
    ]);
    for (const headers of [{}, { cookie: (await sessionCookie(other)).header }])
      expect(await text(path, headers)).not.toContain('Private');
  }
});

test('made-up query strings make no new entries, and the first asker’s is not in what others get', async () => {
  const keys = new Set();
  for (let index = 0; index < 200; index++) {
    for (const query of [`x${index}=1`, `sort=s${index}`, `sort=top&y=${index}`, `after=${index}`, `show=${index}`]) {
      for (const id of ['7', `${'0'.repeat(index)}7`])
        keys.add(cacheable({ url: `/posts/${id}?${query}`, headers: {} })?.url);
    }
  }
  expect([...keys].filter(Boolean).sort()).toEqual(['/posts/7', '/posts/7?sort=top']);
  const post = await seedPost();
  const page = await text(`/posts/${post}?planted=zqx`, { 'x-forwarded-host': 'zqx.example' });
  expect([page.includes('A test post'), page.includes('zqx')]).toEqual([true, false]);
});
