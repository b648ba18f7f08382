import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { createApiToken } from '@/lib/auth/api-tokens';
import { closeSite, openSite } from '@/lib/site/open';
import { apiMember } from '@/test/crowd';
import { loadForm } from '@/test/forms';
import { seededRandom } from '@/test/random';
import { countOf, FLAT, seedMany, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, thicket, type Server } from '@/test/server';
import { addMember, ok, siteEnvironment, withEmptySite, withoutThisProcess } from '@/test/site';
import { soak } from '@/test/soak/soak';
import { canMount, damagePages, smallDisk } from '@/test/storage-faults';

withEmptySite();

let server: Server, postId: number;
beforeEach(async () => {
  await setSettings({ commentsPerMinute: 100_000 });
  postId = await seedPost();
});
afterEach(() => server?.stop('SIGKILL'));

const dataFile = (name: string) => join(siteEnvironment().THICKET_DATA_DIR, name);
const expectSound = () => expect(thicket(['check'], siteEnvironment())).toMatchObject({ status: 0 });
const has = (program: string) => spawnSync(program, ['--version']).status === 0;

test('50 members reply, vote, edit and delete in one thread at once, and the log of writes stays bounded', async () => {
  const ids = await seedMany(postId, 5, FLAT);
  const members = [];
  for (let index = 0; index < 50; index++) members.push(await apiMember(`Member ${index}`));
  server = await startServer(siteEnvironment());
  const [statuses, succeeded] = [new Set<number>(), new Set<string>()];
  let largestLog = 0;

  await Promise.all(
    members.map(async (member, seed) => {
      const random = seededRandom(seed * 7_919 + 1);
      const anyComment = () => ids[Math.floor(random() * ids.length)];
      const call = async (...parts) => {
        const answer = await member(server.url)(...parts);
        statuses.add(answer.status);
        if (answer.status < 300) succeeded.add(parts[0]);
        largestLog = Math.max(largestLog, statSync(dataFile('thicket.db-wal')).size);
        return answer.json;
      };
      for (let round = 0; round < 5; round++) {
        const { id } = await call('POST', `/posts/${postId}/comments`, {
          body: `${seed} ${round}`,
          parentId: anyComment(),
        });
        await call('PUT', `/comments/${anyComment()}/vote`, { value: random() < 0.5 ? 1 : -1 });
        if (!id) continue;
        ids.push(id);
        await call('PATCH', `/comments/${id}`, { body: `${seed} ${round} edited` });
        if (random() < 0.3) await call('DELETE', `/comments/${id}?scope=${random() < 0.5 ? 'comment' : 'subtree'}`);
      }
      statuses.add((await fetch(`${server.url}/posts/${postId}`)).status);
    }),
  );
  expect([...statuses].filter((status) => ![200, 201, 403, 404, 409].includes(status))).toEqual([]);
  expect(succeeded).toEqual(new Set(['POST', 'PUT', 'PATCH', 'DELETE']));
  expect([ids.length > 150, server.output.stderr]).toEqual([true, expect.not.stringMatching(/locked|"error"/)]);
  expect(largestLog).toBeLessThan(6 * 1024 * 1024);
  expectSound();
});

test('every acknowledged comment survives kill -9, twenty times over', async () => {
  const tally = await soak({ kills: 20, seed: 9_001 });
  expect(tally.kills).toBe(20);
  expect(tally.acknowledged).toBeGreaterThanOrEqual(20);
}, 300_000);

test.each([
  ['a text that has changed', sql`update comments set body = 'other'`, /was acknowledged as/],
  ['a wrong count', sql`update posts set comment_count = -1`, /Count: post/],
])('the soak fails on %s', async (_name, damage, message) => {
  const environment = { ...siteEnvironment(), THICKET_LOG_LEVEL: 'silent' };
  async function afterKill() {
    await openSite(environment);
    await transaction((tx) => tx.run(damage)).finally(closeSite);
  }
  await expect(soak({ kills: 1, seed: 1, afterKill })).rejects.toThrow(message);
});

async function expectOutageAndRecovery(cookie: string, cause: string, recover: () => void) {
  const send = await loadForm(`${server.url}/posts/${postId}/reply`, 'body', cookie);
  const refused = await (await send({ body: 'Words to keep' })).text();
  expect(refused).toMatch(new RegExp(`role="alert"[^>]*>This could not be saved, because ${cause}`));
  expect(refused).toMatch(/<textarea[^>]*>Words to keep</);
  for (const headers of [{}, { cookie }])
    expect((await fetch(`${server.url}/posts/${postId}`, { headers })).status).toBe(200);
  recover();
  expect((await send({ body: 'Words to keep' })).status).toBe(303);
}

test.runIf(has('prlimit'))(
  'when files cannot grow, a reply is refused with its text, reading goes on, and writing resumes',
  async () => {
    const { header } = await sessionCookie(await addMember('Ann'));
    server = await startServer(siteEnvironment());
    const limitFiles = (bytes: string) => void execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
    limitFiles('1024');
    await expectOutageAndRecovery(header, 'the disk is full', () => limitFiles('unlimited'));
    expect(await countOf(postId)).toBe(1);
  },
);

test.runIf(canMount)('the same holds for a server that starts on a full disk', async () => {
  const { header } = await sessionCookie(await addMember('Ann'));
  const folder = dataFile('disk');
  mkdirSync(folder);
  const disk = await smallDisk(folder);
  await withoutThisProcess(async () => copyFileSync(dataFile('thicket.db'), join(disk.outside, 'thicket.db')));
  disk.fill();
  server = await startServer({ THICKET_DATA_DIR: folder }, disk.launcher);
  await expectOutageAndRecovery(header, 'the disk is full', disk.free);
  expect(server.output.stderr).toContain(`The disk of ${folder} is full`);
});

test('damaged pages give every reader an error page that names the cause', async () => {
  const { header } = await sessionCookie(await addMember('Ann'));
  await seedMany(postId, 200, FLAT);
  const environment = siteEnvironment();
  await withoutThisProcess(async () => {
    damagePages(join(environment.THICKET_DATA_DIR, 'thicket.db'), 'comments');
    server = await startServer(environment);
  });
  for (const [path, cookie = ''] of [
    [`/posts/${postId}`],
    [`/posts/${postId}`, header],
    [`/api/v1/posts/${postId}/comments`],
  ]) {
    const response = await fetch(server.url + path, { headers: { cookie } });
    expect([response.status, await response.text()], path).toEqual([
      503,
      expect.stringContaining('database is damaged'),
    ]);
  }
});

const isRoot = process.getuid?.() === 0;

test.runIf(!isRoot || has('setpriv'))('the same holds for a read-only database', async () => {
  const { header } = await sessionCookie(await addMember('Ann'));
  const environment = siteEnvironment();
  const setMode = (mode: number) =>
    readdirSync(environment.THICKET_DATA_DIR).forEach((name) => chmodSync(dataFile(name), mode));
  await (await startServer(environment)).stop();
  await withoutThisProcess(async () => {
    setMode(0o400);
    // Root must give up its right to ignore permissions.
    server = await startServer(
      environment,
      isRoot ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : [],
    );
    await expectOutageAndRecovery(header, 'the database is read-only', () => setMode(0o600));
  });
});

test('SIGTERM lets a request in flight finish, ends live streams and unused connections, and exits with 0', async () => {
  const token = ok(await createApiToken(await addMember('Ann'), 'tests'));
  server = await startServer(siteEnvironment());
  expect(await (await fetch(`${server.url}/healthz`)).json()).toEqual({ status: 'ok' });
  await once(connect(Number(new URL(server.url).port), '127.0.0.1'), 'connect');
  const stream = await fetch(`${server.url}/posts/${postId}/live`);
  const headers = { authorization: `Bearer ${token}`, expect: '100-continue' };
  const slow = request(`${server.url}/api/v1/posts/${postId}/comments`, { method: 'POST', headers });
  await once(slow, 'continue');
  const exited = server.stop();
  await stream.text();
  const [response] = await once(slow.end('{"body":"just in time"}'), 'response');
  expect([response.resume().statusCode, await exited, await countOf(postId)]).toEqual([201, 0, 1]);
});
