import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiMember } from '@/test/crowd';
import { setSettings } from '@/test/seed';
import { startServer } from '@/test/server';
import { discardSite, openEmptySite, siteEnvironment } from '@/test/site';

let server, ann;
beforeAll(async () => {
  await openEmptySite();
  await setSettings({ heldWords: ['casino'] });
  server = await startServer(siteEnvironment());
  ann = (await apiMember('Ann'))(server.url);
});
afterAll(async () => {
  await server.stop();
  await discardSite();
});

test('a long post comes back from the worker thread rendered, and checked to its end', async () => {
  const { json } = await ann('POST', '/posts', { title: 'Long', body: `${'*word* '.repeat(50_000)}ca**si**no` });
  expect([json.status, json.html]).toEqual([
    'pending',
    `<p>${'<em>word</em> '.repeat(50_000)}ca<strong>si</strong>no</p>`,
  ]);
});
