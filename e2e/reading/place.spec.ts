// The reader's order, filter, page and position survive every action. The back/forward cache is on, as it is for readers.
import type { Page } from '@playwright/test';
import { urlKey } from '@/lib/core/urls/url-key';
import { CHAIN, FLAT, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { test as embedTest } from '../support/blog';
import {
  chooseOnPost,
  commentOn,
  expect,
  landedId,
  memberWithPassword,
  PASSWORD,
  press,
  ready,
  test,
} from '../support/fixtures';

const PHONE = { width: 360, height: 640 };

test.use({
  viewport: PHONE,
  // Changing the `launchOptions` fixture instead would start another worker, with servers of its own.
  context: async ({ playwright, launchOptions }, use) => {
    const browser = await playwright.chromium.launch({
      ...launchOptions,
      // Playwright switches the cache off, and the headless shell must also be told to switch it on.
      ignoreDefaultArgs: ['--disable-back-forward-cache'],
      args: [...launchOptions.args, '--enable-bfcache'],
    });
    await use(await browser.newContext());
    await browser.close();
  },
});

const follow = (page: Page, name: string) => page.getByRole('main').getByText(name, { exact: true }).first().click();

/** Works without JavaScript too, and on a page that has come back from the cache. */
async function isInView(page: Page, id: number) {
  const top = () =>
    page.evaluate((id) => document.querySelector(`#c${id} > header`)?.getBoundingClientRect().top, id).catch(() => {});
  await expect.poll(async () => (await top()) >= 0 && (await top()) < PHONE.height).toBe(true);
}

test('every action leads back to the same order, filter, page and comment @both', async ({
  page,
  open,
  become,
  javaScriptEnabled,
}) => {
  const member = await memberWithPassword();
  const other = await memberWithPassword();
  await setSettings({ commentsPerMinute: 1000 });
  const post = await seedPost(member);
  const tops = [];
  for (let index = 0; index < 12; index++) tops.push(await seedComment(post, null, other, `Lantern number ${index}`));
  const theirs = commentOn(page, tops[3]);
  const view = `sort=newest&q=lantern&after=${tops[10]}`;

  /** Waits until the thread is shown again with the same order, filter and page, and with comment `id` in view. */
  async function isBack(id?: number) {
    await page.waitForURL(({ pathname }) => pathname === `/posts/${post}`);
    await expect(page.locator('[aria-busy], .panel')).toHaveCount(0);
    const query = Object.fromEntries(new URL(page.url()).searchParams);
    expect(query).toMatchObject(Object.fromEntries(new URLSearchParams(view)));
    if (id) await isInView(page, id);
    if (javaScriptEnabled) await ready(page);
  }
  async function write(label: string, text: string, button: string) {
    await page.getByLabel(label).fill(text);
    await page.getByRole('button', { name: 'Preview' }).last().click();
    await expect(page.locator('.preview')).toBeInViewport();
    await press(page, button);
  }

  await test.step('signing in to reply', async () => {
    await open(`/posts/${post}?${view}`);
    await theirs.link('reply').click();
    await page.getByLabel('Your reply').fill('Written first');
    await press(page, 'Post reply');
    await page.getByLabel('Email').fill(member.email);
    await page.getByLabel('Password').fill(PASSWORD);
    await press(page, 'Sign in');
    await page.waitForURL(/\/reply/);
    await press(page, 'Post reply');
  });
  const mineId = await landedId(page);
  const mine = commentOn(page, mineId);
  await isBack(mineId);

  await test.step('edit, and cancel', async () => {
    await mine.link('edit').click();
    await write('Your comment', 'Edited', 'Save');
    await expect(mine.text).toHaveText('Edited');
    await isBack(mineId);
    for (const name of ['edit', 'reply', 'delete']) {
      await mine.link(name).click();
      await page.getByText('Cancel').click();
      await isBack(mineId);
    }
  });

  await test.step('delete, and reload', async () => {
    await mine.link('delete').click();
    await press(page, 'Delete');
    await landedId(page, mineId);
    await isBack(tops[3]);
    await page.reload();
    await isBack(tops[3]);
  });

  await test.step('vote, save, mute and flag', async () => {
    await theirs.vote('up').click();
    await expect(theirs.footer).toContainText('1 point');
    await isBack(tops[3]);
    for (const [name, button, result] of [
      ['save', 'Save this comment', 'unsave'],
      ['mute author', 'Mute this author', 'unmute author'],
    ]) {
      await theirs.choose(name);
      if (!javaScriptEnabled) await press(page, button);
      await expect(theirs.footer).toContainText(result);
      await isBack(tops[3]);
    }
    await theirs.choose('flag');
    await follow(page, 'Cancel');
    await isBack(tops[3]);
    await theirs.choose('flag');
    await page.getByLabel('Reason').fill('Rude');
    await press(page, 'Send to the moderators');
    await isBack(tops[3]);
  });

  await test.step('follow, mute, and edit the post', async () => {
    await open(`/posts/${post}?${view}`);
    for (const name of ['Follow thread', 'Mute thread', 'Unmute thread']) {
      await press(page, name);
      await expect(page.getByRole('button', { name, exact: true })).toHaveCount(0);
      await isBack();
    }
    for (const finish of [() => follow(page, 'Cancel'), () => write('Text', 'A new text', 'Save')]) {
      await follow(page, 'edit post');
      await page.waitForURL(/\/edit/);
      await finish();
      await isBack();
    }
    await expect(commentOn(page, tops[10]).element).toHaveCount(0);
  });

  await test.step('a moderator’s actions', async () => {
    await become('moderator');
    await open(`/posts/${post}?${view}`);
    await theirs.choose('moderate');
    await press(page, 'Lock subtree');
    await press(page, 'Undo');
    await expect(page.getByText(/^Undone/)).toBeVisible();
    await follow(page, 'see it in its thread');
    await isBack(tops[3]);

    await theirs.choose('moderate');
    await follow(page, 'Move…');
    await page.getByLabel('Permalink').fill(`/comments/${tops[2]}`);
    await press(page, 'Move to the link');
    await isBack(tops[3]);
    await press(page, 'Undo');
    await expect(page.getByText(/^Undone/)).toBeVisible();
    await isBack(tops[3]);

    await theirs.choose('moderate');
    await follow(page, 'Delete or mark as spam…');
    await press(page, 'Mark as spam');
    await isBack(tops[2]);

    for (const [name, button] of [
      ['lock thread', 'Lock thread'],
      ['pin post', 'Pin post'],
      ['unpin post', 'Unpin post'],
      ['edit tags', 'Save tags'],
    ]) {
      await chooseOnPost(page, name);
      await press(page, button);
      await isBack();
    }
  });
});

test('a reply at the last level of a later page survives a reload, and its parent its deletion and Back @both', async ({
  page,
  open,
  become,
  javaScriptEnabled,
}) => {
  await become();
  const post = await seedPost();
  await seedMany(post, 500, FLAT);
  const parentId = (await seedMany(post, 25, CHAIN)).at(-1);
  await seedMany(post, 20, FLAT);
  await open(`/posts/${post}?sort=oldest&at=${parentId}#c${parentId}`);
  await commentOn(page, parentId).link('reply').click();
  await page.getByLabel('Your reply').fill('Deep down');
  await press(page, 'Post reply');
  const id = await landedId(page, parentId);
  const urlOfReply = page.url();
  await page.reload();
  await isInView(page, id);
  if (javaScriptEnabled) await ready(page);

  await commentOn(page, id).link('delete').click();
  await press(page, 'Delete');
  expect(await landedId(page, id)).toBe(parentId);
  await page.reload();
  await isInView(page, parentId);

  // A bookmark, or another tab, still names the reply.
  await page.goto('/about');
  await open(urlOfReply);
  await isInView(page, parentId);

  // This flag survives only if the page is restored from the back/forward cache.
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  await commentOn(page, parentId).choose('flag');
  await page.waitForURL(/\/flag/);
  await page.goBack({ waitUntil: 'commit' });
  await isInView(page, parentId);
  expect(await page.evaluate(() => 'isSamePage' in window)).toBe(true);
});

test('a reload and Back return to the same pixel far down a long thread @off', async ({ page }) => {
  const post = await seedPost();
  const ids = await seedMany(post, 400, (index) => (index % 100 ? index - (index % 100) : null));
  const scrolled = () => page.evaluate(() => scrollY).catch(() => {});
  await page.goto(`/posts/${post}?show=all&sort=oldest#c${ids[350]}`);
  await isInView(page, ids[350]);
  const before = await scrolled();
  await page.reload();
  await expect.poll(scrolled).toBe(before);
  await page.goto('/about');
  await page.goBack({ waitUntil: 'commit' });
  await expect.poll(scrolled).toBe(before);
});

embedTest(
  'a frame keeps its order and its comment through a reply, a reload and a flag',
  async ({ page, blog, become }) => {
    await become();
    // On Thicket's own host, the frame gets the member's cookie.
    const article = blog.article.replace('localhost', '127.0.0.1');
    await setSettings({ embedOrigins: [new URL(article).origin] });
    const post = await seedPost(undefined, { url: article, urlKey: urlKey(article) });
    const parentId = (await seedMany(post, 25, CHAIN)).at(-1);
    await seedMany(post, 20, FLAT);
    const frame = page.frameLocator('iframe');
    const parent = commentOn(frame, parentId);
    async function isBack() {
      await page.waitForURL(({ href }) => href.startsWith(article));
      await expect(frame.locator('.toolbar [aria-current]')).toHaveText('newest', { ignoreCase: true });
      await ready(frame);
    }
    await page.goto(article);
    await frame.getByRole('link', { name: 'newest' }).click();
    await isBack();
    await parent.link('reply').click();
    await frame.getByLabel('Your reply').fill('Deep down');
    await press(frame, 'Post reply');
    await expect.poll(() => page.evaluate(() => JSON.stringify(sessionStorage))).toMatch(/at=\d/);
    await page.reload();
    await isBack();
    await expect(frame.getByText('Deep down')).toBeInViewport();

    await parent.choose('flag');
    await follow(page, 'Cancel');
    await isBack();
    await expect(parent.text).toBeInViewport();
    await parent.choose('flag');
    await page.getByLabel('Reason').fill('Rude');
    await press(page, 'Send to the moderators');
    await isBack();
    await expect(parent.text).toBeInViewport();
    await expect(frame.getByText('The moderators will look')).toBeInViewport();
  },
);

test('a made-up place leads nowhere but to the thread', async ({ page, open, become, baseURL }) => {
  await become();
  const post = await seedPost();
  const id = await seedComment(post, null, 'Sample', 'A comment');
  for (const back of ['//localhost:9/posts/1', 'http://localhost:9/', '/embed?back=http://localhost:9/']) {
    await open(`/comments/${id}/flag?back=${encodeURIComponent(back)}`);
    expect(await page.getByText('Cancel').getAttribute('href')).toBe(`/posts/${post}?at=${id}#c${id}`);
  }
  await page.getByLabel('Reason').fill('Rude');
  await press(page, 'Send to the moderators');
  await page.waitForURL(`${baseURL}/comments/${id}?done=flag`);
});
