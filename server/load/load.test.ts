// The server's handler in this process, with a renderer that the tests hold up at will.
import { once } from 'node:events';
import { createServer, get as httpGet } from 'node:http';
import { connect } from 'node:net';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { deleteComment } from '@/lib/comments/delete';
import { BACKGROUND_HEADER } from '@/lib/core/browser-protocol';
import { loadShedRequests, recordShedRequests } from '@/lib/site/shed';
import { seedComment, seedPost } from '@/test/seed';
import { sessionCookie } from '@/test/server';
import { addMember, ok, withEmptySite } from '@/test/site';
import { createHandler } from '../handler';
import { LiveStreams } from '../live/live-streams';
import { BodyBudget } from './body-budget';
import { closeHangUpsGradually } from './hang-ups';
import { RequestQueue } from './request-queue';

withEmptySite();

const MEGABYTE = 1024 * 1024;
let server,
  url: string,
  queue: RequestQueue,
  budget: BodyBudget,
  admin,
  cookie: string,
  rendered,
  responseBytes: number;

beforeEach(async () => {
  [queue, budget, rendered, responseBytes] = [new RequestQueue(2), new BodyBudget(), [], 10];
  async function render(request, { body, files }) {
    rendered.push({ url: request.url, body: body?.length, image: files?.image?.length });
    return { status: 200, headers: { 'content-type': 'image/webp' }, body: Buffer.alloc(responseBytes) };
  }
  server = createServer(createHandler({ render }, new LiveStreams(), { queue, budget }, false));
  closeHangUpsGradually(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
  admin = await addMember('Boss', 'admin');
  cookie = (await sessionCookie(admin)).header;
});
afterEach(() => {
  vi.useRealTimers();
  server.close().closeAllConnections();
});

const until = (read) => expect.poll(read, { timeout: 20_000, interval: 5 });

/** Takes every slot for as long as a test lasts. Returns a function that frees them. */
async function holdSlots() {
  vi.useFakeTimers({ toFake: ['setInterval'] });
  const ticket = { priority: 'member', client: 'test', isWrite: false, isAbandoned: () => false };
  const releases = await Promise.all([queue.enter(ticket), queue.enter(ticket)]);
  vi.useRealTimers();
  return () => releases.forEach((release) => release());
}

/** Fills the queue with members' requests, so that any further one is shed. */
async function overload() {
  const free = await holdSlots();
  let isOver = false;
  for (let index = 0; index < 500; index++)
    void queue.enter({ priority: 'member', client: `member ${index}`, isWrite: false, isAbandoned: () => isOver });
  onTestFinished(() => void ((isOver = true), free()));
}

function sendHead(path: string, headers = {}, method = 'POST') {
  const socket = connect(server.address().port, '127.0.0.1').on('error', () => undefined);
  const lines = Object.entries({ host: 'localhost', ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.write(`${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
  onTestFinished(() => void socket.destroy());
  return socket;
}

function formWith(fields: Record<string, string | Blob>) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return body;
}

test('a busy server serves cached pages and its health, and sheds the rest, but never a stale copy', async () => {
  const postId = await seedPost();
  const commentId = await seedComment(postId, null, admin, 'Soon deleted');
  const statusOf = async (path: string) => (await fetch(url + path)).status;
  await statusOf(`/posts/${postId}`);
  await overload();
  expect([await statusOf(`/posts/${postId}`), await statusOf('/healthz')]).toEqual([200, 200]);
  for (const path of ['/', '/login', `/api/v1/posts/${postId}`]) {
    const { status, headers } = await fetch(url + path);
    expect([status, headers.get('retry-after')], path).toEqual([503, '5']);
  }
  ok(await deleteComment(admin, commentId, { scope: 'comment' }));
  expect([await statusOf(`/posts/${postId}`), rendered.length]).toEqual([503, 1]);
  await until(async () => ok(await loadShedRequests(admin))?.count).toBe(4);
});

test('a form that is shed keeps its text but not its password, with and without JavaScript', async () => {
  await overload();
  const send = (headers = {}) =>
    fetch(`${url}/posts/1/reply`, {
      method: 'POST',
      headers,
      body: formWith({ body: 'My <text>', password: 'secret' }),
    });
  const page = await send();
  const html = await page.text();
  expect([page.status, html.includes('secret')]).toEqual([503, false]);
  expect(html).toMatch(/too busy[^]*My &lt;text&gt;<\/textarea>/);
  expect((await (await send({ [BACKGROUND_HEADER]: '1' })).json()).problem).toMatch(/too busy.*is still here/);
  expect([rendered, budget.bytes]).toEqual([[], 0]);
});

test('writes and members pass readers, a forged cookie does not, and those who hung up are not rendered', async () => {
  const free = await holdSlots();
  const token = ok(await createApiToken(admin, 'tests'));
  const requests = [
    ['/search?gone'],
    ['/tags'],
    ['/about'],
    ['/about'],
    ['/search?forged', { cookie: 'thicket.session=forged' }],
    ['/search?member', { cookie }],
    ['/login', { 'content-length': 0 }, 'POST'],
    ['/api/v1/me', { authorization: `Bearer ${token}` }],
  ];
  const sockets = [];
  for (const [index, [path, headers, method = 'GET']] of requests.entries()) {
    sockets.push(sendHead(path, headers, method));
    // The two requests for one cacheable page share a place.
    await until(() => queue.length).toBe(index < 3 ? index + 1 : index);
  }
  await Promise.all(sockets.slice(0, 3).map((socket) => once(socket.resume().end(), 'close')));
  free();
  await until(() => queue.length + 5 - rendered.length).toBe(0);
  expect(rendered.map((one) => one.url)).toEqual([
    '/search?member',
    '/login',
    '/api/v1/me',
    '/about',
    '/search?forged',
  ]);
});

test('a page that readers keep asking for is made again before those that a crawler asks for', async () => {
  for (let times = 0; times < 2; times++) await fetch(`${url}/about`);
  await seedPost();
  const free = await holdSlots();
  const responses = [];
  for (const path of ['/tags', '/about']) {
    responses.push(fetch(url + path));
    await until(() => queue.length).toBe(responses.length);
  }
  free();
  await Promise.all(responses);
  expect(rendered.map((one) => one.url)).toEqual(['/about', '/about', '/tags']);
});

test.each([
  ['/api/v1/images', {}],
  ['/api/v1/posts', { authorization: 'Bearer wrong' }],
  ['/images', { cookie: 'thicket.session=forged' }],
])('a stranger’s large body for %s is answered without being read', async (path, headers) => {
  await once(sendHead(path, { ...headers, 'content-length': 4 * MEGABYTE }), 'data');
  expect([rendered, budget.bytes]).toEqual([[{ url: path, body: 0 }], 0]);
});

test('a large form keeps its file only for someone who may upload', async () => {
  const body = formWith({ body: 'Text', image: new Blob([Buffer.alloc(5 * MEGABYTE)]) });
  for (const headers of [{}, { cookie }]) await fetch(`${url}/posts/1/reply`, { method: 'POST', headers, body });
  expect(rendered.map(({ image }) => image)).toEqual([1, 5 * MEGABYTE]);
});

test('an upload waits for room, and one that stalls is cut off and gives its room back', async () => {
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  const stalled = sendHead('/images', { cookie, 'content-length': 10 * MEGABYTE });
  stalled.write('The beginning');
  await until(() => budget.bytes).toBe(10 * MEGABYTE);
  const waiting = fetch(`${url}/images`, { method: 'POST', headers: { cookie }, body: Buffer.alloc(MEGABYTE) });
  await until(() => timers.mock.calls.filter(([, ms]) => ms === 60_000)).toHaveLength(2);
  expect(rendered).toEqual([]);
  const [cutOff] = timers.mock.calls.find(([, ms]) => ms === 15_000);
  cutOff();
  expect(String((await once(stalled, 'data'))[0])).toMatch(/^HTTP\/1.1 408[^]*connection: close[^]*stopped arriving/);
  expect([(await waiting).status, rendered, budget.bytes]).toEqual([
    200,
    [{ url: '/images', body: 0, image: MEGABYTE }],
    0,
  ]);
});

test('an upload whose client hangs up gives its room back', async () => {
  const socket = sendHead('/images', { cookie, 'content-length': MEGABYTE });
  await until(() => budget.bytes).toBe(MEGABYTE);
  socket.destroy();
  await until(() => budget.bytes).toBe(0);
});

test('a form with an image that finds no room gets its text back', async () => {
  const client = { key: 'other', isMember: true };
  const claim = budget.claimLarge(32 * MEGABYTE, client);
  for (let index = 0; index < 100; index++) void budget.waitForLarge(1, client, () => budget.bytes === 0);
  onTestFinished(() => budget.release(claim));
  const body = formWith({ body: 'My text', image: new Blob([Buffer.alloc(MEGABYTE)]) });
  const response = await fetch(`${url}/posts/1/reply`, { method: 'POST', headers: { cookie }, body });
  expect([response.status, await response.text(), rendered]).toEqual([503, expect.stringContaining('My text'), []]);
});

test('a response that its client does not read stays in the budget, and the next waits for it', async () => {
  responseBytes = 15 * MEGABYTE;
  const [unread] = await once(httpGet(`${url}/search`), 'response');
  expect(budget.bytes).toBe(responseBytes);
  const next = fetch(`${url}/search`);
  await until(() => rendered.length).toBe(2);
  unread.destroy();
  expect([(await (await next).arrayBuffer()).byteLength, rendered.length]).toEqual([responseBytes, 3]);
  await until(() => budget.bytes).toBe(0);
});

test('the count of shed requests adds up, and is forgotten after a quiet day', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * 86_400_000 });
  for (const count of [2, 3]) ok(await recordShedRequests(count));
  expect(ok(await loadShedRequests(admin))).toEqual({ count: 5, lastAt: Date.now() });
  vi.setSystemTime(Date.now() + 86_400_000);
  expect(ok(await loadShedRequests(admin))).toBeUndefined();
});
