// The main journeys over HTTPS, with the shipped configurations: behind Caddy at the root, and behind nginx under /talk.
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { startCaddy } from '@/scripts/caddy.mjs';
import { freePort } from '@/scripts/free-port.mjs';
import { startNginx } from '@/scripts/nginx.mjs';
import { picture } from '@/test/images';
import { linkIn } from '@/test/mail-server';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { discardSite, openEmptySite } from '@/test/site';
import {
  commentOn,
  editorReady,
  expect,
  landedId,
  memberWithPassword,
  PASSWORD,
  press,
  ready,
  test as base,
  uniqueName,
} from '../support/fixtures';
import { startFullSite, type FullSite } from '../support/full-site';
import { addPasskey, expectSignedIn, plugInAuthenticator, popupOf, signIn } from '../support/sign-in';

/** The rest of the host is a blog. Each of its pages embeds a thread, a count and the recent comments. */
const BLOG = `location / {
  default_type text/html;
  return 200 '<!doctype html><html lang="en"><title>A sample article</title><link rel="icon" href="data:,">
    <a href="$uri" data-thicket-count>Comments</a><script async src="/talk/count.js"></script>
    <script async src="/talk/recent.js"></script><script async src="/talk/embed.js"></script>';
}`;

type StartProxy = (port: number, upstream: URL) => Promise<{ discard: () => Promise<void> }>;

/** A `test` whose site is at https://localhost, under `path`, behind a proxy. */
function behind(startProxy: StartProxy, path: string, environment = {}) {
  return base.extend<object, { talk: FullSite & { origin: string } }>({
    talk: [
      async ({}, use) => {
        await openEmptySite();
        const port = await freePort();
        const origin = `https://localhost:${port}`;
        const url = origin + path;
        const site = await startFullSite({ THICKET_URL: url, THICKET_TRUST_PROXY: 'loopback', ...environment });
        const proxy = await startProxy(port, new URL(site.url));
        await use({ ...site, url, origin });
        await proxy.discard();
        await site.stop();
        await discardSite();
      },
      { scope: 'worker' },
    ],

    // The usual server would go unused.
    server: [({ talk }, use) => use(talk), { scope: 'worker' }],
    ignoreHTTPSErrors: true,

    // Fails the test on a request outside the site's path, an error status, or a cookie that is not secure and limited to
    // that path.
    context: async ({ context, talk }, use) => {
      const strays: string[] = [];
      context.on('response', (response) => {
        const { origin, pathname } = new URL(response.url());
        const isOwn = `${pathname}/`.startsWith(`${path}/`) || pathname.startsWith('/article');
        if (origin === talk.origin && (response.status() >= 400 || !isOwn))
          strays.push(`${response.status()} ${pathname}`);
      });
      await use(context);
      const cookies = (await context.cookies()).filter(({ name }) => /thicket|authjs/.test(name));
      expect([strays, cookies.filter((cookie) => !cookie.path.startsWith(path) || !cookie.secure)]).toEqual([[], []]);
    },
  });
}

const behindCaddy = behind((port, { host }) => startCaddy(port, { CADDY_UPSTREAM: host }), '');

const behindNginx = behind(
  (port, { host }) => {
    const shipped = readFileSync('deploy/nginx-under-a-path.conf', 'utf8');
    return startNginx(port, shipped.replace('127.0.0.1:3000', host) + BLOG);
  },
  '/talk',
  { THICKET_WORKERS: '2' },
);

base.describe.configure({ mode: 'default' });

async function enter(page: Page, url: string, role?: string) {
  const member = await memberWithPassword(role);
  await page.goto(url);
  await page.getByRole('banner').getByRole('link', { name: 'Sign in' }).click();
  await signIn(page, member.email);
  await expectSignedIn(page, member.name);
  return member;
}

/** `tag` goes on the journeys that work without JavaScript too. */
function mainJourneys(test: ReturnType<typeof behind>, tag: string[]) {
  test(
    'a newcomer signs up, verifies, posts, replies, edits, searches, deletes and signs out',
    { tag },
    async ({ page, open, talk, javaScriptEnabled }) => {
      const name = uniqueName('walker');
      const email = `${name}@example.com`;
      const settled = async () => javaScriptEnabled && ready(page);
      await open(talk.url);
      await page.getByRole('link', { name: 'Sign up' }).click();
      await page.getByLabel('Name').fill(name);
      await page.getByLabel('Email').fill(email);
      await page.getByLabel('Password').fill(PASSWORD);
      await press(page, 'Sign up');
      await expectSignedIn(page, name);
      await expect.poll(() => talk.smtp.to(email).length).toBe(1);
      await open(linkIn(talk.smtp.to(email)[0], new URL(`${talk.url}/verify`).pathname));
      await press(page, 'Verify my email address');
      await expect(page.getByText('Your email address is verified.')).toBeVisible();

      await open(`${talk.url}/posts/new`);
      await page.getByLabel('Title').fill('Behind a proxy');
      await press(page, 'Publish');
      await page.waitForURL(/\/posts\/\d+/);
      await settled();
      await page.getByLabel('Add a comment').fill(`A note to @${name}`);
      await press(page, 'Post comment');
      const first = await landedId(page);
      await commentOn(page, first).link('reply').click();
      await page.getByLabel('Your reply').fill('A frist reply');
      await press(page, 'Post reply');
      const reply = await landedId(page, first);
      await commentOn(page, reply).link('edit').click();
      await page.getByLabel('Your comment').fill(`Found by sought${name}`);
      await press(page, 'Save');
      await expect(commentOn(page, reply).text).toContainText('Found by');
      await commentOn(page, first).text.getByRole('link').click();
      await expect(page.getByRole('heading', { level: 1 })).toContainText(name);

      await page.getByRole('banner').getByRole('link', { name: 'Search' }).click();
      await page.getByLabel('Words to find').fill(`sought${name}`);
      await press(page, 'Search');
      await page.getByRole('article').getByRole('link').first().click();
      await settled();
      await commentOn(page, reply).link('delete').click();
      await press(page, 'Delete');
      await expect(commentOn(page, reply).element).toHaveCount(0);

      await page.getByRole('button', { name: 'Sign out' }).click();
      await expect(page.getByRole('banner').getByRole('link', { name: 'Sign in' })).toBeVisible();
    },
  );

  test(
    'a moderator votes, adds an image, deletes a subtree and undoes that',
    { tag },
    async ({ page, open, talk, javaScriptEnabled }) => {
      const post = await seedPost();
      const id = await seedComment(post, null, 'Sample', 'Contested');
      await enter(page, talk.url, 'moderator');
      await open(`${talk.url}/posts/${post}`);
      await commentOn(page, id).vote('up').click();
      await expect(commentOn(page, id).vote('up')).toHaveAttribute('aria-pressed', 'true');
      await page.getByText('Add an image').click();
      if (javaScriptEnabled) await editorReady(page);
      const file = { name: 'a.png', mimeType: 'image/png', buffer: await picture(90).png().toBuffer() };
      await page.getByLabel('Image', { exact: true }).setInputFiles(file);
      if (javaScriptEnabled) await expect(page.getByText('Added a.png')).toBeVisible();
      await press(page, 'Post comment');
      await expect.poll(() => page.locator('.c .b img').evaluate((image) => image.naturalWidth)).toBe(90);

      await commentOn(page, id).choose('delete');
      await press(page, 'Delete');
      await press(page, 'Undo');
      await expect(page.getByText('Undone, for 1 comment.')).toBeVisible();
    },
  );

  test('a reply through the API comes live to an open thread, and is in the feed', async ({ page, open, talk }) => {
    const post = await seedPost();
    await enter(page, talk.url);
    await open(`${talk.url}/account/tokens`);
    await page.getByLabel('What it is for').fill('tests');
    await page.getByLabel('Current password').fill(PASSWORD);
    await press(page, 'Create token');
    const headers = { authorization: `Bearer ${await page.locator('.secret').innerText()}` };

    await page.context().clearCookies();
    await open(`${talk.url}/posts/${post}`);
    const answer = await page.request.post(`${talk.url}/api/v1/posts/${post}/comments`, {
      headers,
      data: { body: 'Live' },
    });
    const { id } = await answer.json();
    await press(page, '1 new reply');
    await expect(commentOn(page, id).text).toHaveText('Live');
    const feed = await page
      .locator('link[type="application/atom+xml"]')
      .last()
      .evaluate((link) => link.href);
    expect(await (await page.request.get(feed)).text()).toContain(`${talk.url}/comments/${id}`);
  });
}

behindCaddy.describe('behind Caddy', () => mainJourneys(behindCaddy, []));

// Under a path, forms and the script each have their own way to get a URL wrong.
behindNginx.describe('behind nginx, under a path', () => {
  const test = behindNginx;
  mainJourneys(test, ['@both']);

  test('a provider signs a newcomer in, and returns them to where they were @off', async ({ page, talk }) => {
    const name = uniqueName('provided');
    await page.goto(`${talk.url}/inbox`);
    await page.getByRole('link', { name: 'Continue with Sample ID' }).click();
    await page.getByLabel('Who').fill(name);
    await page.keyboard.press('Enter');
    await expectSignedIn(page, name);
    await expect(page).toHaveURL(`${talk.url}/inbox`);
  });

  test('a passkey is added, and signs in', async ({ page, open, talk }) => {
    await plugInAuthenticator(page);
    const member = await enter(page, talk.url);
    await open(`${talk.url}/account/factors`);
    await addPasskey(page, 'Laptop');
    await expect(page.getByText('Keep these recovery codes')).toBeVisible();
    await page.context().clearCookies();
    await open(`${talk.url}/login`);
    await press(page, 'Sign in with a passkey');
    await expectSignedIn(page, member.name);
  });

  test('a blog on the same origin has its thread, count and recent comments, and signing out there ends both sessions', async ({
    page,
    talk,
  }) => {
    await setSettings({ embedOrigins: [talk.origin] });
    const [member, frame] = [await memberWithPassword(), page.frameLocator('iframe')];
    await page.goto(`${talk.origin}/${uniqueName('article')}`);
    await frame.locator('html[data-ready]').waitFor();
    await frame.getByLabel('Add a comment').fill('Beside the article');
    await signIn(await popupOf(page, () => frame.getByRole('button', { name: 'Post comment' }).click()), member.email);
    await expect(frame.locator('.c')).toContainText(member.name);
    await page.reload();
    await expect(page.getByRole('link').first()).toHaveText('1 comment');
    await expect(page.getByRole('listitem')).toContainText('Beside the article');

    await frame.locator('html[data-ready]').waitFor();
    await frame.getByRole('button', { name: 'Sign out' }).click();
    await expect(frame.getByRole('link', { name: 'Sign in' })).toBeVisible();
    await page.goto(`${talk.url}/account`);
    await expect(page).toHaveURL(/\/talk\/login/);
  });
});
