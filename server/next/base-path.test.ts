// THICKET_URL with a path. e2e/site/under-a-path.spec.ts has the journeys in a browser, behind nginx.
import { decodeHTML } from 'entities';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { hashNewPassword } from '@/lib/auth/password';
import { postComment } from '@/lib/comments/reply';
import { createPost } from '@/lib/posts/write';
import { freePort } from '@/scripts/free-port.mjs';
import { apiCaller } from '@/test/crowd';
import { loadForm } from '@/test/forms';
import { picture, uploaded } from '@/test/images';
import { rowOf, setSettings } from '@/test/seed';
import { sessionCookie, startServer, type Server } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';

/** It is the name of one of the site's own sections too. */
const BASE = '/comments';
const PASSWORD = 'a sample password';
let server: Server, site: string, ann, image, token: string;

beforeAll(async () => {
  // The texts are written while the site is at the root.
  await openEmptySite();
  ann = await addMember('Ann', 'admin', { passwordHash: await hashNewPassword(PASSWORD) });
  [image, token] = [await uploaded(ann), ok(await createApiToken(ann, 'tests', PASSWORD, 'a'))];
  const body = `@Ann ${image.markdown} [ours](/posts/1) [beside](/about)`;
  const postId = ok(await createPost(ann, { title: 'Beans', body, tags: 'beans' }));
  ok(await postComment(ann, { postId, body }));
  await setSettings({
    footerLinks: ['Privacy /posts/1'],
    customCss: 'p {}',
    embedOrigins: ['https://blog.example'],
    rules: body,
  });
  const PORT = String(await freePort());
  site = `http://127.0.0.1:${PORT}${BASE}`;
  server = await startServer({ ...siteEnvironment(), PORT, THICKET_URL: `${site}/` });
});
afterAll(async () => {
  await server.stop();
  await discardSite();
});

const get = (url: string, headers = {}) => fetch(url, { headers, redirect: 'manual' });

test.each(['signed out', 'an admin'])(
  'all that a page leads to or loads is under the path, and is there, for %s',
  async (who) => {
    const cookie = who === 'an admin' ? (await sessionCookie(ann)).header : '';
    const queue = new Set([
      `${site}/`,
      `${site}/embed?url=https://blog.example/a`,
      `${site}/sitemap.xml`,
      `${site}/nowhere/`,
    ]);
    const [outside, failed] = [new Set(), new Set()];
    for (const url of queue) {
      const response = await get(url, { cookie });
      const text = await response.text();
      if (response.status >= 400) failed.add(url);
      const inText = /html|xml/.test(response.headers.get('content-type'))
        ? text.matchAll(/(?:(?<!data-base)="|<loc>|<id>)((?:\/|http:\/\/127)[^"<#]*)/g)
        : [];
      const links = [...inText].map(([, link]) => decodeHTML(link)).concat(response.headers.get('location') ?? []);
      for (const { href, pathname, searchParams } of links.map((link) => new URL(link, url))) {
        if (!href.startsWith(`${site}/`)) outside.add(pathname);
        // These take only a post or stay open, and `next` would lead on without end.
        else if (!/\/(live|update|images|session|upload)$/.test(pathname) && !searchParams.has('next')) queue.add(href);
      }
    }
    expect([[...outside], [...failed]]).toEqual([['/about'], [`${site}/nowhere`]]);
    expect([...queue]).toEqual(
      expect.arrayContaining([site + image.path, `${site}/members/1`, expect.stringContaining('/_next/static/')]),
    );
    expect(queue.size).toBeGreaterThan(cookie ? 60 : 20);
  },
);

test('the path without its slash leads in, anything outside says why not, and the health check is at the root too', async () => {
  expect((await get(`${site}?sort=top`)).headers.get('location')).toBe(`${BASE}/?sort=top`);
  for (const path of ['/', '/posts/1', `${BASE}more/`]) {
    const response = await get(server.url + path);
    expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('THICKET_URL')]);
  }
  for (const url of [server.url, site]) expect((await get(`${url}/healthz`)).status).toBe(200);
});

test('cookies keep to the path and win over those of the root, and signing in leads nowhere outside', async () => {
  const send = await loadForm(`${site}/login`, 'email');
  const { headers } = await send({ email: 'ann@example.com', password: PASSWORD, next: '/elsewhere' });
  const cookies = headers.getSetCookie();
  expect([headers.get('location'), [...new Set(cookies.map((cookie) => /Path=([^;]*)/.exec(cookie)[1]))]]).toEqual([
    `${BASE}/`,
    [BASE],
  ]);
  const own = cookies.find((cookie) => cookie.startsWith('thicket.session')).split(';')[0];
  expect((await get(`${site}/account`, { cookie: `${own}; thicket.session=of-the-root` })).status).toBe(200);
});

test('the API gives URLs and HTML with the path, and what it stores has none', async () => {
  const call = apiCaller(site, token);
  const headers = { authorization: `Bearer ${token}` };
  const upload = await (
    await fetch(`${site}/api/v1/images`, { method: 'POST', headers, body: await picture().png().toBuffer() })
  ).json();
  const { json } = await call('POST', '/posts/1/comments', { body: `@Ann ${upload.markdown}` });
  expect(json.html).toContain(`src="${new URL(upload.url).pathname}"`);
  expect([upload.url, json.html]).toEqual([
    expect.stringContaining(`${site}/images/`),
    expect.stringContaining(`href="${BASE}/members/1"`),
  ]);
  expect(JSON.stringify(await rowOf(json.id))).not.toContain(BASE);
  expect((await call('GET', '/openapi.json')).json.servers).toMatchObject([{ url: `${site}/api/v1` }]);
});
