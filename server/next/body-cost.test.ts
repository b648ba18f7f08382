import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadForm } from '@/test/forms';
import { sessionCookie, startServer } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';

let server, cookie;
beforeAll(async () => {
  await openEmptySite();
  server = await startServer(siteEnvironment());
  cookie = (await sessionCookie(await addMember('Ann'))).header;
});
afterAll(async () => {
  await server.stop();
  await discardSite();
});

const NESTED = JSON.stringify([{}, Array(100_000).fill({})]);

test.each([
  ['a megabyte in a short field', { email: '<'.repeat(1_000_000) }],
  ['thousands of fields', Object.fromEntries(Array.from({ length: 3_000 }, (_, index) => [`f${index}`, 'x']))],
  ['arguments of a hundred thousand objects', { '$ACTION_9:1': NESTED }],
])('a form with %s is refused before it is handed on, and is not sent back', async (_name, fields) => {
  const response = await (await loadForm(`${server.url}/login`, 'password'))(fields);
  expect([response.status, (await response.text()).length < 2_000]).toEqual([413, true]);
});

test.each([
  ['/login', { 'next-action': '0'.repeat(42) }],
  ['/api/v1/posts', { 'content-type': 'multipart/form-data; boundary=x' }],
])('JSON of a hundred thousand objects to %s is not parsed', async (path, headers) => {
  expect((await fetch(server.url + path, { method: 'POST', body: NESTED, headers })).status).toBe(413);
});

test('a post of the maximum size passes whatever its characters, and a far longer one is given back', async () => {
  const send = await loadForm(`${server.url}/posts/new`, 'title', cookie);
  for (const unit of ['🙂', '{,"']) {
    const body = unit.repeat(500_000 / [...unit].length);
    expect((await send({ title: unit, body })).status).toBe(303);
  }
  const response = await send({ title: 'Too long', body: `${'word '.repeat(400_000)}end` });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('word end</textarea>')]);
});
