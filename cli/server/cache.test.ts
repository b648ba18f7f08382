// The real server, with every change made from this process, which is another one.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { changeName } from '@/lib/accounts/change-account';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { vote } from '@/lib/comments/vote';
import { moveSubtree } from '@/lib/moderation/move';
import { deletePost } from '@/lib/posts/delete';
import { editPost } from '@/lib/posts/write';
import { isFresh } from '@/lib/site/freshness';
import { changeSettings } from '@/lib/site/settings';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';
import { cacheable } from './cacheable';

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
/** Each render has a nonce of its own. */
const renderOf = (response: Response) => /nonce-([^']+)/.exec(response.headers.get('content-security-policy'))[1];

test('simultaneous misses share one render, later readers get it too, and its ETag holds until a change', async () => {
  const post = await seedPost();
  await seedMany(post, 400, FLAT);
  const responses = await Promise.all(
    Array.from({ length: 10 }, () => get(`/posts/${post}`, { 'accept-encoding': 'br' })),
  );
  const again = await get(`/posts/${post}?utm_source=x`, { 'accept-encoding': 'br' });
  expect([new Set([...responses, again].map(renderOf)).size, again.headers.get('content-encoding')]).toEqual([1, 'br']);
  const revalidate = async () =>
    (await get(`/posts/${post}`, { 'accept-encoding': 'br', 'if-none-match': again.headers.get('etag') })).status;
  expect(await revalidate()).toBe(304);
  await seedComment(post, null, 'A', 'new');
  expect(await revalidate()).toBe(200);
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
  expect(await text(`/posts/${post}`, headers)).toMatch(/1 point[^]*aria-pressed="true"/);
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

test('Next’s payload and its HTML never stand in for each other', async () => {
  const post = await seedPost();
  await seedComment(post, null, 'A', 'In both');
  for (const rsc of [true, false, true, false]) {
    const response = await get(`/posts/${post}`, rsc ? { rsc: '1' } : {});
    expect(response.headers.get('content-type')).toContain(rsc ? 'text/x-component' : 'text/html');
    expect((await response.text()).match(/In both/g)).toHaveLength(1);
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
