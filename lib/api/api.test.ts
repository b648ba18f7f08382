import Ajv from 'ajv/dist/2020.js';
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { updateWebhook } from '@/db/queries/notify/webhooks';
import { apiTokens } from '@/db/schema';
import { givePasskey } from '@/test/factors';
import { picture } from '@/test/images';
import { startReceiver } from '@/test/receiver';
import { BUSH, CHAIN, countOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { imported, walineExport } from '@/test/transfer';
import { createApiToken, loadApiTokens, revokeApiToken } from '../auth/api-tokens';
import { startSession } from '../auth/sessions';
import { config, setConfig } from '../core/config/config';
import { ENDPOINTS } from './endpoints';
import { handleApi } from './handle';

withEmptySite();

const request = (path: string, init?: RequestInit) =>
  handleApi(new Request(`http://site.invalid/api/v1${path}`, init), init?.body ? Buffer.from(init.body) : undefined);
const succeeded = new Set<string>();
let document, ajv, ann, bob, moderator;

/** Every response in this file is validated against the published OpenAPI document. */
function caller(token?: string) {
  return async (method: string, path: string, body?: unknown, headers = {}) => {
    const authorization = token ? { authorization: `Bearer ${token}` } : {};
    const response = await request(path, {
      method,
      body: body instanceof Buffer ? body : body && JSON.stringify(body),
      headers: { ...authorization, ...headers },
    });
    const operation = document.paths[path.split('?')[0].replace(/\d+/, '{id}')][method.toLowerCase()];
    const described = operation.responses[response.status] ?? (response.status >= 400 && operation.responses.default);
    const json = response.status === 304 ? undefined : await response.json();
    expect(described, `${method} ${path} gave ${response.status}`).toBeTruthy();
    if (json) {
      const { schema } = described.content[response.headers.get('content-type')];
      expect(ajv.validate({ ...schema, components: document.components }, json), ajv.errorsText()).toBe(true);
    }
    if (response.ok) succeeded.add(operation.operationId);
    return { status: response.status, json, headers: response.headers };
  };
}

const anyone = caller();
const withToken = async (name: string, role?) => caller(ok(await createApiToken(await addMember(name, role), 'tests')));

beforeEach(async () => {
  document ??= await (await request('/openapi.json')).json();
  // Undocumented fields are stripped, so that any assertion on one fails.
  ajv ??= new Ajv({ strict: false, validateFormats: false, removeAdditional: 'all' });
  [ann, bob, moderator] = [await withToken('Ann'), await withToken('ok 🙂'), await withToken('Mod', 'moderator')];
});

afterAll(() => expect([...succeeded].sort()).toEqual(ENDPOINTS.map(({ name }) => name).sort()));

test('a program writes, reads, edits and deletes posts', async () => {
  expect((await ann('GET', '/me')).json).toMatchObject({ name: 'Ann', role: 'member', banned: false });
  const made = await ann('POST', '/posts', { title: '007', body: '*x*', draft: true });
  expect([made.status, made.headers.get('location')]).toEqual([201, 'http://127.0.0.1:3000/api/v1/posts/1']);
  expect([(await anyone('GET', '/posts/1')).status, (await anyone('GET', '/posts/1/comments')).status]).toEqual([
    404, 404,
  ]);
  expect((await ann('PATCH', '/posts/1', { draft: false })).json).toMatchObject({
    title: '007',
    html: '<p><em>x</em></p>',
  });
  expect((await anyone('GET', '/posts?sort=active')).json).toMatchObject({
    posts: [{ author: { name: 'Ann' } }],
    nextPage: null,
  });
  expect((await anyone('GET', '/posts/1')).json.body).toBe('*x*');
  expect((await moderator('POST', '/posts/1/moderation', { action: 'lock' })).json.locked).toBe(true);
  expect([(await bob('DELETE', '/posts/1')).status, (await ann('DELETE', '/posts/1')).status]).toEqual([403, 200]);
});

test('a program sees that a post is held, flagged, approved or removed, and that its thread stays', async () => {
  await setSettings({ heldWords: ['casino'] });
  const { id, status } = (await ann('POST', '/posts', { title: 'casino' })).json;
  const path = `/posts/${id}`;
  expect([status, (await anyone('GET', path)).status]).toEqual(['pending', 404]);
  expect((await moderator('GET', '/moderation/queue')).json).toMatchObject({
    waiting: [],
    waitingPosts: [{ post: { id, title: 'casino' }, holdReason: 'Contains “casino”' }],
  });
  expect((await ann('POST', `${path}/moderation`, { action: 'approve' })).status).toBe(403);
  expect((await moderator('POST', `${path}/moderation`, { action: 'approve' })).json.status).toBe('visible');
  await bob('PUT', `${path}/flag`, { reason: 'advert' });
  expect((await moderator('GET', '/moderation/queue')).json.waitingPosts).toMatchObject([
    { flags: [{ reason: 'advert' }] },
  ]);

  await bob('POST', `${path}/comments`, { body: 'a remark' });
  expect((await ann('PATCH', path, { draft: true })).status).toBe(409);
  expect((await ann('DELETE', path)).json).toEqual({ threadKept: true });
  expect((await anyone('GET', path)).json).toMatchObject({
    status: 'removed',
    title: '[deleted]',
    author: null,
    commentCount: 1,
  });
  expect((await moderator('GET', '/moderation/log')).json.entries[0]).toMatchObject({
    posts: [{ title: 'casino', author: 'Ann' }],
  });

  const spam = `/posts/${(await ann('POST', '/posts', { title: 'casino again' })).json.id}`;
  expect((await moderator('POST', `${spam}/moderation`, { action: 'spam' })).json.status).toBe('removed');
  expect((await ann('GET', spam)).status).toBe(404);

  expect((await ann('GET', `/moderation${spam}`)).status).toBe(403);
  expect((await moderator('GET', `/moderation${spam}`)).json).toMatchObject({
    post: { title: 'casino again', status: 'removed' },
    restorable: true,
  });
  expect((await ann('POST', `${spam}/moderation`, { action: 'restore' })).status).toBe(403);
  expect((await moderator('POST', `${spam}/moderation`, { action: 'restore' })).json.status).toBe('visible');
  expect((await moderator('GET', `/moderation${spam}`)).status).toBe(404);
});

test('a program comments, votes, edits, flags and deletes, under the same rules as the pages', async () => {
  const path = `/posts/${await seedPost()}/comments`;
  const { id } = (await ann('POST', path, { body: '+33123456789' })).json;
  const reply = (await bob('POST', path, { body: 'ok 🙂', parentId: id })).json;
  expect(reply).toMatchObject({ body: 'ok 🙂', author: { name: 'ok 🙂' }, depth: 2 });
  expect([
    (await ann('PUT', `/comments/${id}/vote`, { value: 1 })).status,
    (await bob('PUT', `/comments/${id}/vote`, { value: 1 })).json,
  ]).toEqual([403, { score: 1 }]);
  expect((await bob('GET', `/comments/${reply.id}`)).json.ancestors).toMatchObject([
    { body: '+33123456789', vote: 1, replyCount: 1 },
  ]);
  expect((await ann('PATCH', `/comments/${id}`, { body: 'secret' })).json.revision).toBe(1);
  expect((await ann('PATCH', `/comments/${id}`, { body: 'stale', revision: 0 })).status).toBe(409);
  expect((await bob('PUT', `/comments/${id}/flag`, { reason: 'why' })).status).toBe(200);

  expect((await ann('DELETE', `/comments/${id}?scope=subtree`)).status).toBe(403);
  expect((await ann('DELETE', `/comments/${id}`)).json).toEqual({ count: 1 });
  expect((await anyone('GET', path)).json.comments).toMatchObject([
    { status: 'removed', body: null, html: null, author: null, replies: [{ id: reply.id }] },
  ]);
});

test('moderators work the queue, move and undo', async () => {
  const post = await seedPost();
  const [root, reply] = await seedMany(post, 2, CHAIN);
  const held = await seedComment(post, null, 'A', 'held', { status: 'pending' });
  expect([(await ann('GET', '/moderation/queue')).status, (await ann('GET', `/comments/${held}`)).status]).toEqual([
    403, 404,
  ]);
  expect((await moderator('GET', '/moderation/queue')).json.waiting).toMatchObject([
    { comment: { id: held, status: 'pending' } },
  ]);
  const act = async (id, body) => (await moderator('POST', `/comments/${id}/moderation`, body)).json.count;
  expect([
    await act(held, { action: 'approve' }),
    await act(root, { action: 'pin' }),
    await act(root, { action: 'lock' }),
  ]).toEqual([1, 1, 2]);
  expect([
    await act(root, { action: 'spam', scope: 'subtree' }),
    await act(root, { action: 'restore', scope: 'subtree' }),
  ]).toEqual([2, 2]);
  expect(await act(reply, { action: 'move', to: { parentId: held } })).toBe(1);
  const [{ id }] = (await moderator('GET', '/moderation/log')).json.entries;
  expect((await moderator('POST', `/moderation/log/${id}/undo`)).json).toEqual({ count: 1 });
  expect((await anyone('GET', `/comments/${reply}`)).json.comment.parentId).toBe(root);
});

test('a cursor reaches each comment once, parents first, nested or flat, and depth and parent narrow the thread', async () => {
  const post = await seedPost();
  const ids = await seedMany(post, 700, BUSH);
  const flatten = (comments) => comments.flatMap((comment) => [comment, ...flatten(comment.replies ?? [])]);
  const readAll = async (query: string) => {
    const seen = [];
    for (let cursor = ''; cursor !== null;) {
      const { json } = await anyone(
        'GET',
        `/posts/${post}/comments?limit=150&${query}${cursor && `&cursor=${cursor}`}`,
      );
      seen.push(...flatten(json.comments));
      cursor = json.nextCursor;
    }
    return seen;
  };
  const flat = await readAll('shape=flat&sort=newest');
  const order = flat.map(({ id }) => id);
  expect(order.toSorted((a, b) => a - b)).toEqual(ids);
  expect(flat.every(({ parentId }, index) => order.indexOf(parentId) < index)).toBe(true);
  expect((await readAll('sort=newest')).map(({ id }) => id)).toEqual(order);
  expect((await readAll('depth=2')).map(({ depth }) => depth)).toEqual([1, 2, 2, 2]);
  expect((await readAll(`depth=1&parent=${ids[1]}`)).map(({ parentId, depth }) => [parentId, depth])).toEqual(
    Array(3).fill([ids[1], 3]),
  );
});

test('a cursor goes on past a deleted subtree, and is refused once the order has changed', async () => {
  const post = await seedPost();
  const ids = [...(await seedMany(post, 13, BUSH)), ...(await seedMany(post, 3, () => null))];
  const read = (query: string) => anyone('GET', `/posts/${post}/comments?shape=flat&sort=oldest&${query}`);
  const idsOf = async (query: string) => (await read(query)).json.comments.map(({ id }) => id);
  const cursor = `cursor=${(await read('limit=7')).json.nextCursor}`;
  expect((await idsOf('limit=7')).slice(-2)).toEqual([ids[2], ids[7]]);

  for (const [index, rest] of [
    [7, [8, 9, 3, 10, 11, 12, 13, 14, 15]],
    [2, [3, 10, 11, 12, 13, 14, 15]],
    [0, [13, 14, 15]],
  ] as const) {
    await moderator('DELETE', `/comments/${ids[index]}?scope=subtree`);
    expect(await idsOf(cursor)).toEqual(rest.map((other) => ids[other]));
  }

  await moderator('POST', `/comments/${ids[15]}/moderation`, { action: 'pin' });
  expect((await read(cursor)).json).toMatchObject({ status: 409, field: 'cursor' });
  const inPinned = `cursor=${(await read('limit=1')).json.nextCursor}`;
  expect(await idsOf(inPinned)).toEqual([ids[13], ids[14]]);
  await moderator('DELETE', `/comments/${ids[15]}`);
  expect((await read(inPinned)).status).toBe(409);
  const beforeMove = `cursor=${(await read('limit=1')).json.nextCursor}`;
  await moderator('POST', `/comments/${ids[13]}/moderation`, { action: 'move', to: { parentId: ids[14] } });
  expect((await read(beforeMove)).status).toBe(409);
});

test('an idempotency key creates once, also in parallel, and cannot be used for something else', async () => {
  const post = await seedPost();
  const send = (call, body: string, key: string) =>
    call('POST', `/posts/${post}/comments`, { body }, { 'idempotency-key': key });
  const ids = (await Promise.all([1, 2, 3].map(() => send(ann, 'one', 'k')))).map(({ json }) => json.id);
  expect((await ann('PATCH', `/comments/${ids[0]}`, { body: 'edited since' })).status).toBe(200);
  expect([new Set(ids).size, (await send(ann, 'one', 'k')).json.id, (await send(ann, 'two', 'k')).status]).toEqual([
    1,
    ids[0],
    422,
  ]);
  await send(bob, 'one', 'k');
  await send(bob, 'one', 'another');
  expect(await countOf(post)).toBe(3);
  const twice = await Promise.all(
    [1, 2].map(() => ann('POST', '/posts', { title: 'Once' }, { 'idempotency-key': 'p' })),
  );
  expect(twice[0].json.id).toBe(twice[1].json.id);
});

test('an ETag holds until the thread changes', async () => {
  const post = await seedPost();
  const etag = (await anyone('GET', `/posts/${post}/comments`)).headers.get('etag');
  const again = async () =>
    (await anyone('GET', `/posts/${post}/comments`, undefined, { 'if-none-match': etag })).status;
  expect(await again()).toBe(304);
  await seedComment(post, null, 'A', 'new');
  expect(await again()).toBe(200);
  expect((await anyone('GET', `/posts/${post}`, undefined, { 'if-none-match': '*' })).status).toBe(304);
});

test('errors are problem details that name their cause', async () => {
  await setSettings({ commentsPerMinute: 1 });
  const path = `/posts/${await seedPost()}/comments`;
  expect((await anyone('POST', path, { body: 'x' })).json).toMatchObject({ status: 401, title: 'Unauthorized' });
  expect((await ann('POST', path, { body: 7 })).json).toMatchObject({ status: 422, field: 'body' });
  expect((await ann('POST', path, { body: 'x', parent_id: 1 })).json).toMatchObject({
    field: 'parent_id',
    detail: expect.stringContaining('parent_id'),
  });
  expect((await anyone('GET', `${path}?limit=501`)).json).toMatchObject({
    field: 'limit',
    detail: expect.stringContaining('500'),
  });
  expect((await anyone('GET', '/comments/99999999999999')).status).toBe(404);
  await ann('POST', path, { body: 'one' });
  const limited = await ann('POST', path, { body: 'two' });
  expect([limited.status, Number(limited.headers.get('retry-after')) > 0]).toEqual([429, true]);
  for (const [response, status] of [
    [await request('/nowhere'), 404],
    [await request('/me', { method: 'DELETE' }), 405],
  ] as const) {
    expect([response.status, response.headers.get('content-type')]).toEqual([status, 'application/problem+json']);
  }
});

test('a token is stored only as a hash, and only its owner can revoke it', async () => {
  const [owner, other] = [await addMember('Owner'), await addMember('Other', 'admin')];
  const token = ok(await createApiToken(owner, 'a bot'));
  expect(JSON.stringify(await reader().select().from(apiTokens))).not.toContain(token.slice(4));
  const [{ id }] = await loadApiTokens(owner);
  ok(await revokeApiToken(other, id));
  expect((await caller(token)('GET', '/me')).status).toBe(200);
  ok(await revokeApiToken(owner, id));
  expect((await caller(token)('GET', '/posts')).status).toBe(401);
});

test('an admin’s program adds, tests, lists, resumes and removes a webhook', async () => {
  const [admin, receiver] = [await withToken('Boss', 'admin'), await startReceiver()];
  onTestFinished(receiver.stop);
  setConfig({ ...config(), THICKET_PRIVATE_WEBHOOKS: true });
  expect((await moderator('PUT', '/webhooks', { url: receiver.url })).status).toBe(403);
  const { json } = await admin('PUT', '/webhooks', { url: receiver.url });
  await admin('PUT', '/webhooks', { url: receiver.url });
  await admin('POST', `/webhooks/${json.id}/test`);
  expect([(await admin('GET', '/webhooks')).json, receiver.events()]).toMatchObject([
    { webhooks: [json] },
    [{ type: 'test' }],
  ]);
  const until = Date.now() + 60_000;
  await transaction((tx) => updateWebhook(tx, json.id, { disabledAt: 1_000, pausedUntil: until }));
  expect((await admin('GET', '/webhooks')).json.webhooks).toMatchObject([
    { disabledAt: '1970-01-01T00:00:01.000Z', pausedUntil: new Date(until).toISOString() },
  ]);
  expect((await admin('POST', `/webhooks/${json.id}/resume`)).json).toEqual(json);
  await admin('DELETE', `/webhooks/${json.id}`);
  expect((await admin('GET', '/webhooks')).json.webhooks).toEqual([]);
});

test('a guest is marked', async () => {
  const id = await seedComment(await seedPost(), null, await addMember('Kim', 'member', { kind: 'guest' }), 'Hello');
  expect((await anyone('GET', `/comments/${id}`)).json.comment.author).toMatchObject({ name: 'Kim', guest: true });
});

test('a program uploads an image, and shows it in a comment', async () => {
  const file = await picture().png().toBuffer();
  expect([(await anyone('POST', '/images', file)).status, (await ann('POST', '/images', {})).status]).toEqual([
    401, 422,
  ]);
  const { json: image } = await moderator('POST', '/images?description=A+sample', file);
  expect(image).toMatchObject({ width: 40, height: 30, url: expect.stringMatching(/^http.*webp$/) });
  const { json } = await moderator('POST', `/posts/${await seedPost()}/comments`, { body: image.markdown });
  expect(json.html).toContain(`<img src="${new URL(image.url).pathname}" alt="A sample"`);
});

test('a program tags, pins and finds posts, and reads the site’s rules', async () => {
  await setSettings({ rules: 'Be *kind*.', footerLinks: ['Blog https://blog.example'] });
  const { json: post } = await ann('POST', '/posts', { title: 'Tagged', tags: ['Big News', 'c++'] });
  await ann('POST', '/posts', { title: 'Plain' });
  expect((await ann('PATCH', `/posts/${post.id}`, { body: 'Edited' })).json.tags).toEqual(['big-news', 'c++']);
  await moderator('POST', `/posts/${post.id}/moderation`, { action: 'pin' });
  await moderator('POST', `/posts/${post.id}/moderation`, { action: 'retag', tags: ['big-news'] });
  await moderator('POST', '/tags/rename', { from: 'big-news', to: 'news' });
  for (const query of ['tag=news', 'tag=Big+News', 'pinned=true'])
    expect((await anyone('GET', `/posts?${query}`)).json.posts).toMatchObject([
      { title: 'Tagged', tags: ['news'], pinned: true },
    ]);
  expect((await anyone('GET', '/tags')).json.tags).toEqual([{ name: 'news', postCount: 1 }]);
  expect((await moderator('GET', '/moderation/log')).json.entries[0].tags).toEqual({
    before: ['big-news'],
    after: ['news'],
  });
  expect((await anyone('GET', '/site')).json).toMatchObject({
    rulesHtml: '<p>Be <em>kind</em>.</p>',
    footerLinks: [{ label: 'Blog', href: 'https://blog.example/' }],
    moderators: [{ name: 'Mod', role: 'moderator' }],
  });
});

test('an admin’s program lists an import, moves its threads and undoes it', async () => {
  const admin = await withToken('Boss', 'admin');
  const { importId, posts } = await imported(walineExport([1], [2, 1]));
  expect((await admin('GET', '/imports')).json.imports).toMatchObject([
    { id: importId, format: 'waline', commentCount: 2 },
  ]);
  const originalUrl = async () => (await ann('GET', `/posts/${posts[0].id}`)).json.originalUrl;
  expect(await originalUrl()).toBeNull();
  expect((await admin('POST', '/threads/move', { from: '/', to: 'https://blog.example.com' })).json.threadCount).toBe(
    1,
  );
  expect(await originalUrl()).toBe('https://blog.example.com/beans/');
  expect((await admin('POST', `/imports/${importId}/undo`)).json).toEqual({
    commentCount: 2,
    postCount: 1,
    keptPostCount: 0,
  });
});

test('a program keeps a profile, saves and mutes, and staff clear a profile and hand over an imported author', async () => {
  const [{ id: annId }, admin] = [(await ann('GET', '/me')).json, await withToken('Boss', 'admin')];
  const id = await seedComment(await seedPost(), null, 'Old Ann', 'Long ago');
  expect((await admin('GET', '/imported-authors?q=old')).json.authors).toEqual([
    { name: 'Old Ann', postCount: 0, commentCount: 1 },
  ]);
  await admin('POST', `/members/${annId}/imported-authors`, { name: 'Old Ann' });
  await ann('PATCH', '/me/profile', { bio: 'Hello', website: 'example.com' });
  const { avatarUrl } = (await ann('PUT', '/me/avatar', await picture().png().toBuffer())).json;
  expect((await bob('PATCH', '/me', { theme: 'dark' })).json).toMatchObject({ theme: 'dark', defaultSort: 'best' });
  await bob('PUT', `/comments/${id}/saved`, { saved: true });
  await bob('PUT', `/members/${annId}/muted`, { muted: true });
  expect((await bob('GET', '/me/saved')).json.comments).toMatchObject([
    { id, saved: true, muted: true, author: { id: annId, avatarUrl } },
  ]);
  expect((await ann('GET', `/comments/${id}`)).json.comment).toMatchObject({ saved: false, muted: false });
  expect((await bob('GET', '/me/muted')).json.members).toMatchObject([{ name: 'Ann' }]);
  expect((await anyone('GET', `/members/${annId}`)).json).toMatchObject({
    bio: 'Hello',
    website: 'https://example.com/',
  });
  expect((await moderator('DELETE', `/members/${annId}/profile?part=text`)).json).toMatchObject({
    bio: null,
    avatarUrl,
  });
  expect((await ann('PATCH', '/me/profile', { avatar: null })).json.avatarUrl).toBeUndefined();
});

test('a program lists and ends sessions, sees factors and backups, and invites', async () => {
  const boss = await addMember('Boss', 'admin');
  await givePasskey(boss);
  const admin = caller(ok(await createApiToken(boss, 'tests')));
  await transaction((tx) => startSession(tx, boss.id, 'passkey'));
  const [session] = (await admin('GET', '/me/sessions')).json.sessions;
  expect(session).toMatchObject({ method: 'passkey', browser: null });
  await admin('DELETE', `/me/sessions?id=${session.id}`);
  expect((await admin('GET', '/me/sessions')).json.sessions).toEqual([]);
  expect((await admin('GET', '/me/factors')).json).toMatchObject({
    passkeys: [{ name: 'Laptop' }],
    recoveryCodesLeft: 10,
  });
  expect((await admin('GET', '/backups')).json).toEqual({ isScheduled: !POSTGRES, backups: [], failure: null });

  const { id, url } = (await admin('POST', '/invitations', { uses: 3 })).json;
  expect([url, (await moderator('GET', '/invitations')).status]).toEqual([
    expect.stringContaining('/signup?invite='),
    403,
  ]);
  expect((await admin('GET', '/invitations')).json.invitations).toMatchObject([{ id, mostUses: 3 }]);
  await admin('DELETE', `/invitations/${id}`);
  expect((await admin('GET', '/invitations')).json.invitations).toEqual([]);
});
