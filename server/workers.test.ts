// THICKET_WORKERS=2, and the metrics, which tell the workers apart.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get, request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { backupPath } from '@/lib/transfer/backup/folder';
import { apiCaller } from '@/test/crowd';
import { countOf, seedComment, seedPost } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';

const TOKEN = 'a-sample-token';
let server: Server, postId: number, token: string;

beforeAll(async () => {
  await openEmptySite();
  [postId, token] = [await seedPost(), ok(await createApiToken(await addMember('Ann'), 'tests'))];
  await seedComment(postId, null, 'Sample', 'held', { status: 'pending' });
  server = await startServer({
    ...siteEnvironment(),
    THICKET_WORKERS: '2',
    THICKET_METRICS_TOKEN: TOKEN,
    THICKET_BACKUPS_KEPT: '7',
  });
  await vi.waitUntil(() => server.output.stderr.includes('backed up'), 30_000);
});
afterAll(async () => {
  await server.stop('SIGKILL');
  await discardSite();
});

/** On a new connection. */
async function open(path: string, headers = {}) {
  return (await once(get(server.url + path, { agent: false, headers }), 'response'))[0];
}

const read = async (path: string, headers?) => text(await open(path, headers));
const workerPids = () =>
  [...server.output.stderr.matchAll(/"pid":(\d+),"msg":"a worker is listening/g)].map(([, pid]) => Number(pid));

/** Makes a request to each running worker in turn, by pausing the other. */
async function inEach(ask: () => Promise<unknown>) {
  const answers = [];
  for (const other of workerPids().slice(-2)) {
    process.kill(other, 'SIGSTOP');
    answers.push(await ask().finally(() => process.kill(other, 'SIGCONT')));
  }
  return answers;
}

/** The values of the series that match, in the order of the workers. */
async function metric(series: string) {
  const lines = (await read('/metrics', { authorization: `Bearer ${TOKEN}` })).split('\n');
  return lines
    .filter((line) => line.startsWith(series))
    .sort()
    .map((line) => Number(line.split(' ').at(-1)));
}

test('a reply through one worker shows in the cached page and the live stream of each', async () => {
  for (let times = 0; times < 2; times++) await inEach(() => read(`/posts/${postId}`));
  expect(await metric('thicket_page_cache_lookups_total{result="hit"')).toEqual([1, 1]);
  const streams = await inEach(() => open(`/posts/${postId}/live`));
  const heard = ['', ''];
  streams.forEach((stream, index) => stream.on('data', (chunk) => (heard[index] += chunk)));
  expect(await metric('thicket_live_streams')).toEqual([1, 1]);

  const { json } = await apiCaller(server.url, token)('POST', `/posts/${postId}/comments`, { body: 'Across workers' });
  for (const page of await inEach(() => read(`/posts/${postId}`))) expect(page).toContain('Across workers');
  await expect.poll(() => heard).toEqual(Array(2).fill(expect.stringContaining(`"id":${json.id},`)));
  for (const stream of streams) stream.destroy();
});

test('the metrics need their token, count by route and never by what a client made up, and give the site’s state once', async () => {
  for (const headers of [{}, { authorization: 'Bearer a-guess' }])
    expect((await open('/metrics', headers)).resume().statusCode).toBe(401);
  await read('/made/up');
  expect(await metric('thicket_http_requests_total{method="GET",route="other",status="404"')).toEqual([1]);
  expect(await metric('thicket_http_request_duration_seconds_count{route="/posts/:param",')).toEqual([3, 3]);
  const gauges = [
    'moderation_queue_length',
    'mail_outbox_length',
    'webhook_outbox_length',
    'backup_failing',
    'database_up',
  ];
  expect(await Promise.all(gauges.map((name) => metric(`thicket_${name}`)))).toEqual([[1], [0], [0], [0], [1]]);
  expect((await metric('thicket_backup_age_seconds'))[0]).toBeLessThan(600);
});

test('the metrics and the dashboard show that requests were shed, whichever worker shed them', async () => {
  const cookie = (await sessionCookie(await addMember('Boss', 'admin'))).header;
  expect(await read('/admin', { cookie })).not.toContain('too busy');
  const shed = async (reason: string) => Math.max(...(await metric(`thicket_requests_shed_total{reason="${reason}"`)));
  const flood = connect(Number(new URL(server.url).port), '127.0.0.1');
  flood.write('GET /login HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(600));
  await expect.poll(() => shed('busy')).toBeGreaterThan(0);
  flood.destroy();
  await expect.poll(() => shed('client-gone')).toBeGreaterThan(0);
  await expect.poll(() => read('/admin', { cookie })).toMatch(/too busy for \d+ requests/);
});

test('scheduled work and the first admin’s link come once', () => {
  expect([readdirSync(backupPath()).length, server.output.stderr.match(/backed up/g).length]).toEqual([1, 1]);
  expect(server.output.stdout.match(/Thicket is serving|\/setup\?/g)).toHaveLength(2);
});

test('a worker that dies is replaced, and the other serves meanwhile', async () => {
  const [victim] = workerPids();
  // It hangs first, and no new connection may be left waiting for it.
  process.kill(victim, 'SIGSTOP');
  for (let times = 0; times < 3; times++) expect(await read('/healthz')).toContain('ok');
  process.kill(victim, 'SIGKILL');
  await expect.poll(() => server.output.stderr).toContain('is replaced');
  expect(await read('/healthz')).toContain('ok');
  await expect.poll(() => metric('thicket_live_streams')).toHaveLength(2);
  expect(workerPids()).toHaveLength(3);
});

test('a port that is in use is named once, and no worker is left', async () => {
  const starting = startServer({ ...siteEnvironment(), THICKET_WORKERS: '2', PORT: new URL(server.url).port });
  // It is refused only when every process that shares its output has ended.
  expect((await starting.catch(String)).match(/is in use/g)).toHaveLength(1);
});

async function slowReply(url: string) {
  const headers = { authorization: `Bearer ${token}`, expect: '100-continue' };
  const slow = request(`${url}/api/v1/posts/${postId}/comments`, { method: 'POST', headers, agent: false });
  await once(slow, 'continue');
  return slow;
}

test('SIGTERM lets the request in flight in each worker finish, and exits with 0', async () => {
  const [before, stream] = [await countOf(postId), await open(`/posts/${postId}/live`)];
  const slow = await inEach(() => slowReply(server.url));
  const exited = server.stop();
  await text(stream);
  for (const [index, one] of slow.entries()) {
    const [response] = await once(one.end(`{"body":"just in time ${index}"}`), 'response');
    expect(response.resume().statusCode).toBe(201);
  }
  expect([await exited, await countOf(postId)]).toEqual([0, before + 2]);
});

test('without a token there are no metrics, and a request that never ends holds up a stop only as long as is set', async () => {
  server = await startServer({ ...siteEnvironment(), THICKET_WORKERS: '2', THICKET_SHUTDOWN_SECONDS: '1' });
  expect((await open('/metrics', { authorization: 'Bearer ' })).resume().statusCode).toBe(404);
  const cutOff = once(await slowReply(server.url), 'error');
  expect([await server.stop(), (await cutOff)[0].code]).toEqual([1, 'ECONNRESET']);
});
