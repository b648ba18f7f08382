import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadSettings } from '@/lib/core/settings/settings';
import { formIn, loadForm } from '@/test/forms';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, openEmptySite, siteEnvironment } from '@/test/site';

const LIMIT = /The limit for searches, filters, previews and downloads is 2 a minute\. Try again in \d+ seconds?\./;
let server: Server, post: number, comment: number;
let clients = 0;

beforeAll(async () => {
  await openEmptySite();
  post = await seedPost(undefined, { url: 'https://blog.example.com/a', urlKey: 'blog.example.com/a' });
  comment = await seedComment(post, null, 'A', 'a fern');
  await setSettings({ heavyRequestsPerMinute: 2, commentsPerMinute: 1, embedOrigins: ['https://blog.example.com'] });
  server = await startServer({ ...siteEnvironment(), THICKET_TRUST_PROXY: 'loopback' });
});

afterAll(async () => {
  await server.stop();
  await discardSite();
});

const signedIn = async (role?) => ({
  cookie: (await sessionCookie(await addMember(`Member ${++clients}`, role))).header,
});
const signedOut = () => ({ 'x-forwarded-for': `192.0.2.${++clients}` });
const get = (path: string, headers) => fetch(server.url + path, { headers });

async function statusesOf(paths: string[], headers) {
  const statuses = [];
  for (const path of paths) statuses.push((await get(path, headers)).status);
  return statuses;
}

async function expectRefusal(response: Response, message = LIMIT) {
  expect(response.status).toBe(429);
  expect(Number(response.headers.get('retry-after'))).toSatisfy((seconds) => seconds >= 1 && seconds <= 60);
  const text = await response.text();
  expect(text).toMatch(message);
  return text;
}

test.each([
  '/search?q=fern',
  '/posts/1?q=fern',
  '/posts/1?author=A',
  '/comments/1?q=fern',
  '/fragments/replies/1?q=fern',
  '/embed?url=https://blog.example.com/a&q=fern',
  '/posts/1/download',
  '/account/download',
])('%s counts once, and past the limit is answered with 429 and the time to wait', async (path) => {
  const member = await signedIn();
  expect(await statusesOf([path, path], member)).toEqual([200, 200]);
  await expectRefusal(await get(path, member));
});

test('all kinds share one limit, which is per member or else per IP, and reading goes on', async () => {
  const [one, other] = [signedOut(), signedOut()];
  const heavy = ['/search?q=fern', `/posts/${post}/download`, `/posts/${post}?q=fern`];
  expect(await statusesOf(heavy, one)).toEqual([200, 200, 429]);
  expect(await statusesOf(heavy, other)).toEqual([200, 200, 429]);
  expect(await statusesOf(heavy, { ...one, ...(await signedIn()) })).toEqual([200, 200, 429]);
  const reading = ['/', '/search', `/posts/${post}?show=all`, `/posts/${post}?at=${comment}`, `/comments/${comment}`];
  reading.push(`/fragments/replies/${comment}`, `/api/v1/posts/${post}/comments`);
  expect(await statusesOf(reading, one)).toEqual(reading.map(() => 200));
});

test('a refused preview keeps the text, which can still be posted, and the limit on comments answers with 429 too', async () => {
  const send = await loadForm(`${server.url}/posts/${post}/reply`, 'body', (await signedIn()).cookie);
  const preview = () => send({ body: 'Typed with care', preview: '1' });
  expect([(await preview()).status, (await preview()).status]).toEqual([200, 200]);
  expect(await expectRefusal(await preview())).toMatch(/<textarea[^>]*>\s*Typed with care</);
  expect((await send({ body: 'Typed with care' })).status).toBe(303);
  await expectRefusal(await send({ body: 'One more' }), /The limit is 1 comment a minute/);
});

test('a settings form without the limit’s field saves the rest and leaves the limit', async () => {
  const headers = { ...(await signedIn('admin')), origin: server.url };
  const { fields } = formIn(await (await get('/admin/settings', headers)).text(), 'heavyRequestsPerMinute');
  fields.delete('heavyRequestsPerMinute');
  fields.set('siteName', 'Renamed');
  await fetch(`${server.url}/admin/settings`, { method: 'POST', body: fields, headers });
  expect(await loadSettings()).toMatchObject({ siteName: 'Renamed', heavyRequestsPerMinute: 2 });
});
