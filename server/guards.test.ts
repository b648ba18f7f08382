import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { formIn, loadForm } from '@/test/forms';
import { countOf, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, thicket, type Server } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';

let direct: Server, proxied: Server, cookie: string;
const PUBLIC = 'https://forum.example.com';

beforeAll(async () => {
  await openEmptySite();
  [direct, proxied] = await Promise.all([
    startServer({ ...siteEnvironment(), THICKET_LOG_LEVEL: 'debug' }),
    startServer({ ...siteEnvironment(), THICKET_URL: PUBLIC, THICKET_TRUST_PROXY: 'loopback' }),
  ]);
  cookie = (await sessionCookie(await addMember('Ann'))).header;
});

afterAll(async () => {
  await Promise.all([direct.stop(), proxied.stop()]);
  await discardSite();
});

test('a first start shows one sample, and its link makes the first admin; behind a proxy, all uses the public URL', async () => {
  expect((await (await fetch(direct.url)).text()).match(/<h2[^>]*><a[^>]*>Welcome to Thicket/g)).toHaveLength(1);
  const link = /https:\S+\/setup\S+/.exec(proxied.output.stdout)[0];
  const send = await loadForm(link.replace(PUBLIC, proxied.url), 'token');
  const response = await send(
    { name: 'Boss', email: 'boss@example.com', password: 'a secret phrase' },
    { origin: PUBLIC },
  );
  const session = response.headers.getSetCookie().find((text) => text.startsWith('thicket.session='));
  expect([response.status, response.headers.get('location')]).toEqual([303, '/']);
  expect(session).toMatch(/(?=.*Secure)(?=.*HttpOnly)(?=.*SameSite=lax)/i);
  expect((await fetch(`${direct.url}/admin/settings`, { headers: { cookie: session.split(';')[0] } })).status).toBe(
    200,
  );
  expect((await fetch(link.replace(PUBLIC, direct.url))).status).toBe(404);
  expect(await (await fetch(`${proxied.url}/feed`)).text()).toContain(`<id>${PUBLIC}/posts/1</id>`);
  expect((await fetch(`${proxied.url}/inbox`, { redirect: 'manual' })).headers.get('location')).toBe(
    '/login?next=%2Finbox',
  );
});

test('the policy allows only the site’s own scripts and the frame’s, and no page can be framed', async () => {
  for (const path of ['/', '/posts/1', '/login', '/nowhere', '/embed']) {
    const response = await fetch(direct.url + path);
    const policy = response.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'(?!.*unsafe).*frame-ancestors 'none'/);
    const inline = [...(await response.text()).matchAll(/<script>(.*?)<\/script>/gs)];
    const hashes = inline.map(([, code]) => ` 'sha256-${createHash('sha256').update(code).digest('base64')}'`);
    expect(hashes).toHaveLength(path === '/embed' ? 1 : 0);
    expect(policy).toContain(`script-src 'self'${hashes.join('')};`);
  }
});

test('HEAD answers as GET does, signed in or out', async () => {
  for (const headers of [{}, { cookie }]) {
    const response = await fetch(`${direct.url}/posts/1`, { method: 'HEAD', headers });
    expect([response.status, Number(response.headers.get('content-length')) > 1000]).toEqual([200, true]);
  }
});

test('a form posted from another site is refused', async () => {
  const post = await seedPost();
  const send = await loadForm(`${direct.url}/posts/${post}/reply`, 'body', cookie);
  const forged = [
    { origin: 'https://other.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://other.example', 'x-forwarded-host': 'other.example' },
  ];
  for (const headers of forged) expect((await send({ body: 'forged' }, headers)).status).toBe(403);
  expect([(await send({ body: 'real' })).status, await countOf(post)]).toEqual([303, 1]);
});

test('limits count the real client: a forwarded IP is believed only from a trusted proxy, and only its last hop', async () => {
  await setSettings({ signInFailures: 1 });
  const isLimited = async (server: Server, email: string, forwardedFor: string) => {
    const send = await loadForm(`${server.url}/login`, 'email');
    return (
      await (await send({ email, password: 'wrong guess' }, { 'x-forwarded-for': forwardedFor })).text()
    ).includes('The limit is');
  };
  expect([
    await isLimited(direct, 'a@example.com', '192.0.2.1'),
    await isLimited(direct, 'a@example.com', '192.0.2.2'),
  ]).toEqual([false, true]);
  const hops = ['192.0.2.1', '192.0.2.9, 192.0.2.1', '2001:db8::1', '2001:db8:0:0:5::2'];
  const limited = [];
  for (const hop of hops) limited.push(await isLimited(proxied, 'b@example.com', hop));
  expect(limited).toEqual([false, true, false, true]);
});

test.each([
  ['declared', 'Content-Length: 500000000\r\n\r\n'],
  ['chunked', `Transfer-Encoding: chunked\r\n\r\n10000000\r\n${'x'.repeat(5_000_000)}`],
])('an oversized body (%s) is refused before it has all been sent', async (_how, rest) => {
  const socket = connect(Number(new URL(direct.url).port), '127.0.0.1').on('error', () => undefined);
  socket.write(`POST /posts/new HTTP/1.1\r\nHost: 127.0.0.1\r\n${rest}`);
  expect(String((await once(socket, 'data'))[0])).toMatch(/^HTTP\/1.1 413[^]*4 MB/);
  socket.destroy();
});

test('20,000 characters of >, [ or * are posted and shown', async () => {
  const send = await loadForm(`${direct.url}/posts/${await seedPost()}/reply`, 'body', cookie);
  for (const character of '>[*') {
    const landing = (await send({ body: character.repeat(20_000) })).headers.get('location');
    expect(await (await fetch(direct.url + landing, { headers: { cookie } })).text()).toContain(
      (character === '>' ? '&gt;' : character).repeat(20_000),
    );
  }
});

test('a form from a build whose action is gone gets its text back', async () => {
  const url = `${direct.url}/posts/1/reply`;
  const { fields } = formIn(await (await fetch(url, { headers: { cookie } })).text(), 'body');
  const body = new FormData();
  for (const [name, value] of fields)
    body.append(name, value.replace(/"id":"(\w\w)\w+"/, `"id":"$1${'0'.repeat(40)}"`));
  body.set('body', 'Typed <before> the upgrade');
  const response = await fetch(url, { method: 'POST', body, headers: { cookie, origin: direct.url } });
  expect(await response.text()).toMatch(/<textarea[^>]*>\nTyped &lt;before&gt; the upgrade</);
});

test('live streams are capped per IP, and a closed one frees its place', async () => {
  const open = async () => {
    const closing = new AbortController();
    const response = await fetch(`${direct.url}/posts/1/live?since=0`, closing);
    return { response, close: () => closing.abort() };
  };
  const streams = [];
  for (let index = 0; index < 21; index++) streams.push(await open());
  expect(streams.map(({ response }) => response.status)).toEqual([...Array(20).fill(200), 429]);
  streams[0].close();
  await expect.poll(async () => streams[streams.push(await open()) - 1].response.status).toBe(200);
  for (const { close } of streams) close();
});

test('the log is one JSON object a line, without passwords, tokens, cookies or text', async () => {
  await fetch(`${direct.url}/unsubscribe/zqxtoken`, { method: 'POST' });
  await fetch(`${direct.url}/reset?token=zqxtoken`);
  await expect.poll(() => direct.output.stderr).toContain('/reset');
  const lines = [direct, proxied].flatMap(({ output }) => output.stderr.trim().split('\n'));
  for (const line of lines)
    expect(JSON.parse(line)).toMatchObject({ level: expect.any(String), time: expect.any(String) });
  expect(lines.join()).not.toMatch(
    new RegExp(`zqxtoken|secret phrase|wrong guess|Typed|@example|${cookie.slice(-20)}`),
  );
});

test.each([
  [() => ({ PORT: new URL(direct.url).port }), /^thicket: Port \d+ is in use.*\n$/],
  [() => ({ PORT: 'eighty' }), /^thicket: PORT must be.*\n$/],
  [() => ({ THICKET_DATA_DIR: process.execPath }), /^thicket: THICKET_DATA_DIR must name a folder.*\n$/],
  [() => ({ THICKET_PASSWORD_SIGN_IN: 'off' }), /^thicket: THICKET_PASSWORD_SIGN_IN is off.*\n$/],
])('a busy port or a wrong setting stops the start with one line: %#', (wrong, line) => {
  expect(thicket(['serve'], { ...siteEnvironment(), ...wrong() })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(line),
  });
});
