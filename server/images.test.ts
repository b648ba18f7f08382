import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { loadForm } from '@/test/forms';
import { picture, uploaded } from '@/test/images';
import { countOf, seedPost } from '@/test/seed';
import { sessionCookie, startServer } from '@/test/server';
import { addMember, discardSite, ok, openEmptySite, siteEnvironment } from '@/test/site';

const MEGABYTE = 1024 * 1024;
let server, mod, cookie;

beforeAll(async () => {
  await openEmptySite();
  server = await startServer(siteEnvironment());
  mod = await addMember('Mod', 'moderator');
  const { name, value } = await sessionCookie(mod);
  cookie = `${name}=${value}`;
});
afterAll(async () => {
  await server.stop();
  await discardSite();
});

/** A PNG may have anything after its end. */
const pngOf = async (megabytes: number) =>
  new Blob([await picture().png().toBuffer(), Buffer.alloc(megabytes * MEGABYTE)]);
const replyForm = (postId: number) => loadForm(`${server.url}/posts/${postId}/reply`, 'body', cookie);

test('a form takes an image that is larger than a form may otherwise be, once if it is sent twice', async () => {
  const postId = await seedPost();
  const [send, image] = [await replyForm(postId), await pngOf(9)];
  for (const time of [1, 2]) expect((await send({ body: 'Zwölf\nlines', image })).status, String(time)).toBe(303);
  expect(await countOf(postId)).toBe(1);
  expect(await (await fetch(`${server.url}/posts/${postId}`)).text()).toMatch(
    /Zwölf<br>\nlines<\/p>\n<p><a [^>]*><img/,
  );
});

test.each([
  [11, 200],
  [101, 413],
])('an image of %i MB is refused with status %i, and the text is given back', async (megabytes, status) => {
  const postId = await seedPost();
  const response = await (await replyForm(postId))({ body: 'Kept <text>', image: await pngOf(megabytes) });
  expect([response.status, await countOf(postId)]).toEqual([status, 0]);
  expect(await response.text()).toMatch(/10 MB[^]*Kept &lt;text&gt;/);
});

test('room for an image is no room for more text', async () => {
  const send = await replyForm(await seedPost());
  const response = await send({ body: 'x'.repeat(5 * MEGABYTE), image: await pngOf(0) });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('4 MB')]);
});

test('the API takes up to 10 MB, and an unused image needs the uploader’s token or cookie', async () => {
  const headers = { authorization: `Bearer ${ok(await createApiToken(mod, 'tests'))}` };
  const upload = async (size: number) =>
    fetch(`${server.url}/api/v1/images`, { method: 'POST', headers, body: await pngOf(size) });
  expect((await upload(11)).status).toBe(413);
  const { url } = await (await upload(9)).json();
  const answers = [{}, headers, { cookie }].map(async (sent) => (await fetch(url, { headers: sent })).status);
  expect(await Promise.all(answers)).toEqual([404, 200, 200]);
});

test('a browser’s copy of an image holds only while its comment is visible', async () => {
  const { path, markdown } = await uploaded(mod);
  const { id } = ok(await postComment(mod, { postId: await seedPost(), body: markdown }));
  const { headers } = await fetch(server.url + path);
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'image/webp',
    'x-content-type-options': 'nosniff',
    'cache-control': 'private, no-cache',
  });
  const again = async () =>
    (await fetch(server.url + path, { headers: { 'if-none-match': headers.get('etag') } })).status;
  expect(await again()).toBe(304);
  ok(await deleteComment(mod, id, { scope: 'comment' }));
  expect(await again()).toBe(404);
});

test.runIf(process.platform === 'linux')('the server converts an image without loading libvips', async () => {
  expect((await (await replyForm(await seedPost()))({ body: '', image: await pngOf(0) })).status).toBe(303);
  expect(readFileSync(`/proc/${server.pid}/maps`, 'utf8')).not.toContain('libvips');
});
