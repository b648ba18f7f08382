// Two instances on one PostgreSQL.
import { test as base, type Page } from '@playwright/test';
import { sql } from 'drizzle-orm';
import { reader } from '@/db/engine/connection';
import { banMember } from '@/lib/moderation/members/members';
import { closeSite, openSite } from '@/lib/site/open';
import { startPostgres } from '@/scripts/postgres.mjs';
import { apiMember, compareWithStored, writeUntilCut } from '@/test/crowd';
import { loadForm } from '@/test/forms';
import { mailServer } from '@/test/mail-server';
import { cheapPasswordHash } from '@/test/passwords';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { sessionCookie, startServer, thicket, type Server } from '@/test/server';
import { addMember, emptyStorage, ok, siteEnvironment } from '@/test/site';
import { alertOn, commentOn, expect, landedId, press, ready, signInAs } from '../support/fixtures';

const test = base.extend<{ start: (settings?: object) => Promise<[Server, Server]> }>({
  start: async ({}, use) => {
    let servers: Server[] = [];
    await use(async (settings) => {
      // They start together, on a database that is still empty.
      const place = { ...(await emptyStorage()), ...settings };
      servers = await Promise.all([startServer(place), startServer(place)]);
      await openSite({ ...place, THICKET_LOG_LEVEL: 'silent' });
      return servers;
    });
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    await closeSite();
  },
});

async function open(page: Page, url: string) {
  await page.goto(url);
  await ready(page);
}

test('a session, a reply, a live update, a ban and a rate limit all cross from one instance to the other', async ({
  page,
  browser,
  start,
}) => {
  const [one, two] = await start();
  expect(await reader().values(sql`select count(*) from posts`)).toEqual([[1]]);
  const ann = await addMember('Ann', 'member', { passwordHash: cheapPasswordHash('a sample password') });
  await open(page, `${one.url}/login`);
  await page.getByLabel('Email').fill('ann@example.com');
  await page.getByLabel('Password').fill('a sample password');
  await press(page, 'Sign in');
  await page.waitForURL(`${one.url}/`);

  const watcher = await browser.newPage();
  await open(watcher, `${one.url}/posts/1`);
  await open(page, `${two.url}/posts/1`);
  await commentOn(page, 1).link('reply').click();
  await page.getByLabel('Your reply').fill('Across instances');
  await press(page, 'Post reply');
  const id = await landedId(page);
  expect(await (await fetch(`${one.url}/posts/1`)).text()).toContain('Across instances');
  await press(watcher, '1 new reply');
  await expect(commentOn(watcher, id).text).toHaveText('Across instances');

  await setSettings({ commentsPerMinute: 1 });
  await open(page, `${one.url}/posts/1`);
  await page.getByLabel('Add a comment').fill('One too many');
  await press(page, 'Post comment');
  await expect(alertOn(page)).toContainText('1 comment a minute');

  ok(await banMember(await addMember('Boss', 'admin'), ann.id, {}));
  for (const { url } of [one, two]) {
    await page.goto(`${url}/posts/1`);
    await expect(page.getByText('This account is banned')).toBeVisible();
  }
});

test('when one is killed under write load, every acknowledged comment is there and check is clean', async ({
  page,
  start,
}) => {
  const [one, two] = await start();
  await setSettings({ commentsPerMinute: 100_000 });
  const [post, acknowledged] = [await seedPost(), new Map()];
  const writers = await Promise.all([0, 1, 2, 3, 4, 5].map((index) => apiMember(`Writer ${index}`)));
  const writing = writers.map((writer, index) =>
    writeUntilCut(writer([one, two][index % 2].url), post, acknowledged, 50),
  );
  await expect.poll(() => acknowledged.size, { timeout: 30_000, intervals: [10] }).toBeGreaterThan(40);
  await one.stop('SIGKILL');
  await Promise.all(writing);
  expect(acknowledged.size).toBeGreaterThan(150);
  expect((await compareWithStored(acknowledged)).losses).toEqual([]);
  expect(thicket(['check'], siteEnvironment())).toMatchObject({ status: 0 });
  await page.goto(`${two.url}/posts/${post}`);
  await expect(page.getByText([...acknowledged.values()][0].body)).toBeAttached();
});

test('each mail is sent by one of them', async ({ start }) => {
  const smtp = await mailServer();
  await smtp.start();
  const servers = await start({ SMTP_URL: smtp.url });
  const [post, bob] = [await seedPost(await addMember('Ann', 'member', { verifiedAt: 1 })), await apiMember('Bob')];
  for (let index = 0; index < 10; index++)
    await bob(servers[index % 2].url)('POST', `/posts/${post}/comments`, { body: `${index}` });
  await expect.poll(() => reader().values(sql`select id from outbox`), { timeout: 30_000 }).toEqual([]);
  expect(smtp.received).toHaveLength(10);
  await smtp.stop();
});

test('while the database is away there is a 503 with the text kept, and then all recovers, live updates too', async ({
  page,
  context,
  start,
}) => {
  const postgres = await startPostgres();
  try {
    const [one, two] = await start({ DATABASE_URL: postgres.url });
    const ann = await addMember('Ann');
    await signInAs(context, ann);
    await open(page, `${one.url}/posts/1`);
    const send = await loadForm(`${two.url}/posts/1/reply`, 'body', (await sessionCookie(ann)).header);

    postgres.crash();
    const refused = await send({ body: 'Typed without scripts' });
    expect([refused.status, await refused.text()]).toEqual([503, expect.stringContaining('Typed without scripts')]);
    for (const path of ['/', '/posts/1', '/comments/1', '/healthz', '/api/v1/posts'])
      expect((await fetch(two.url + path)).status, path).toBe(503);
    await page.getByLabel('Add a comment').fill('Typed with scripts');
    await press(page, 'Post comment');
    await expect(alertOn(page)).toContainText('not saved');

    postgres.start();
    await seedComment(1, null, 'Sample', 'Written before anyone listened again');
    await expect(page.getByRole('button', { name: '1 new reply' })).toBeVisible();
    await press(page, 'Post comment');
    await expect(commentOn(page, await landedId(page)).text).toHaveText('Typed with scripts');
    expect((await send({ body: 'Typed without scripts' })).status).toBe(303);
  } finally {
    postgres.discard();
  }
});
