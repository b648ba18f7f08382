import { once } from 'node:events';
import { createServer } from 'node:http';
import { FLAT, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { expect, press, test as base } from '../support/fixtures';

/** A static blog. As `sameSite` its frames get Thicket's cookies, and as `crossSite` they do not. */
const test = base.extend<{ blog: { sameSite: string; crossSite: string } }>({
  blog: async ({ baseURL }, use) => {
    const server = createServer(({ url, headers }, response) => {
      const pages = {
        '/': `<a href="/old" data-thicket-count>Comments</a> <a href="/none" data-thicket-count>Comments</a><script async src="${baseURL}/count.js"></script>`,
        '/long-links': `${Array.from({ length: 20 }, (_, index) => `<a href="/${'%E6%96%87'.repeat(90)}${index}" data-thicket-count>Comments</a>`).join('')}<script async src="${baseURL}/count.js"></script>`,
        '/frames': `<iframe src="${baseURL}/posts/1"></iframe>`,
      };
      const article = `<h1>An article</h1><p style="height:900px">Its text.</p><script async src="${baseURL}/embed.js"></script>
        <noscript><a href="${baseURL}/embed/open?url=http://${headers.host}${url}">Read the comments</a></noscript>`;
      response.setHeader('content-type', 'text/html');
      response.end(
        `<!doctype html><html lang="en"><title>An article</title><style>.night{color:#eee;background:#111}</style><body>${pages[url] ?? article}`,
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const [sameSite, crossSite] = ['127.0.0.1', 'localhost'].map((host) => `http://${host}:${server.address().port}`);
    await setSettings({ embedOrigins: [sameSite, crossSite] });
    await use({ sameSite, crossSite });
    server.close().closeAllConnections();
  },
});

async function threadAt(articleUrl: string, comments: number) {
  const post = await seedPost(undefined, { url: articleUrl, urlKey: articleUrl.replace('http://', '') });
  await seedMany(post, comments, FLAT);
  return post;
}

test('the frame shows an article’s thread, sizes itself, follows the theme, pages, and takes a reply in place', async ({
  page,
  blog,
  become,
}) => {
  await become();
  await threadAt(`${blog.sameSite}/old`, 503);
  await page.goto(`${blog.sameSite}/old?utm_source=feed`);
  const [element, frame] = [page.getByTitle('Comments'), page.frameLocator('iframe')];
  const unseenHeight = async () =>
    (await frame.locator('body').boundingBox()).height - (await element.boundingBox()).height;
  await frame.locator('html[data-ready]').waitFor();
  await frame.getByRole('link', { name: 'Next page: 3 more comments' }).click();
  await expect(frame.locator('.c')).toHaveCount(3);
  await frame.locator('html[data-ready]').waitFor();
  await frame.getByRole('link', { name: 'reply' }).first().click();
  await frame.getByLabel('Your reply').fill('From inside the frame');
  await frame.getByRole('button', { name: 'Post reply' }).click();
  await expect(frame.locator('.c .c')).toContainText('From inside the frame');
  await expect.poll(async () => Math.abs(await unseenHeight())).toBeLessThan(2);

  await expect(frame.locator('html')).toHaveCSS('color-scheme', 'light');
  await page.evaluate(() => document.body.classList.add('night'));
  await expect(frame.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.evaluate(() => {
    document.querySelector('script[src]').dataset.theme = 'light';
    document.body.classList.add('changed');
  });
  await expect(frame.locator('html')).toHaveCSS('color-scheme', 'light');
  expect((await (await page.request.get('/embed.js')).body()).length).toBeLessThan(3_000);
});

test('in a frame, a key never acts on a comment that the reader has scrolled away from', async ({
  page,
  blog,
  become,
}) => {
  await become();
  await threadAt(`${blog.sameSite}/keys`, 60);
  await page.goto(`${blog.sameSite}/keys`);
  const frame = page.frameLocator('iframe');
  await frame.locator('html[data-ready]').waitFor();
  await frame.locator('#count').click();
  await page.keyboard.press('j');
  await expect(frame.locator('.c').first()).toBeFocused();
  await page.mouse.wheel(0, 2_500);
  await expect(frame.locator('html')).toHaveAttribute('data-above', /^\d{4}/);
  await page.keyboard.press('u');
  await expect(frame.locator('.c').first()).not.toBeFocused();
  await expect(frame.locator('.c:focus')).toBeInViewport();
  await expect(frame.locator('[aria-pressed=true]')).toHaveCount(0);
});

test('before the main script has come, the frame has its true height, and its form is answered on Thicket’s page', async ({
  page,
  blog,
  become,
  context,
}) => {
  await become();
  const post = await threadAt(`${blog.crossSite}/early`, 30);
  await context.route('**/scripts/main-*', () => {});
  await page.addInitScript(() => {
    window.heightsSeen = new Set();
    (function look() {
      const frame = document.querySelector('iframe');
      if (frame && getComputedStyle(frame).opacity !== '0') window.heightsSeen.add(frame.offsetHeight);
      requestAnimationFrame(look);
    })();
  });
  await page.goto(`${blog.crossSite}/early`, { waitUntil: 'commit' });
  const frame = page.frameLocator('iframe');
  await expect(frame.getByText('Comment number 29.')).toBeAttached();
  const { height } = await frame.locator('html:not([data-ready])').boundingBox();
  await expect.poll(() => page.evaluate(() => [...window.heightsSeen])).toEqual([Math.ceil(height)]);

  await frame.getByLabel('Add a comment').fill('Sent early');
  await frame.getByRole('button', { name: 'Post comment' }).click();
  await page.waitForURL(new RegExp(`/posts/${post}`), { waitUntil: 'commit' });
  await expect(page.getByText('Sent early')).toBeAttached();
});

test('deep in a long frame, the list of keys and new replies are in view, and a reload keeps the place', async ({
  page,
  blog,
}) => {
  const post = await threadAt(`${blog.crossSite}/long`, 120);
  await page.goto(`${blog.crossSite}/long`);
  const frame = page.frameLocator('iframe');
  const middle = frame.getByText('Comment number 60.');
  const isAtFullHeight = async () => (await page.getByTitle('Comments').boundingBox()).height > 5_000;
  await expect.poll(isAtFullHeight).toBe(true);
  await middle.click();
  await page.keyboard.press('?');
  await expect(frame.getByRole('dialog')).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('Escape');
  await seedComment(post, null, 'Sample', 'live');
  await expect(frame.getByRole('button', { name: '1 new reply' })).toBeInViewport();
  await expect(middle).toBeInViewport();
  await page.reload();
  await expect(middle).toBeInViewport();
});

test('only listed sites can frame a thread or be returned to, and no other page can be framed', async ({
  page,
  blog,
  become,
}) => {
  await become();
  const post = await threadAt(`${blog.crossSite}/old`, 1);
  await setSettings({ embedOrigins: [blog.sameSite] });
  // The `page` fixture fails on a CSP violation, and this test causes some on purpose.
  const host = await page.context().newPage();
  for (const articleUrl of [`${blog.crossSite}/old`, `${blog.sameSite}/frames`]) {
    await host.goto(articleUrl);
    await expect.poll(() => host.frames()[1]?.url()).toMatch(/^chrome-error:/);
  }
  await host.goto(`${blog.crossSite}/old`);
  await expect(host.getByText(`If you run this site, list ${blog.crossSite}`)).toBeVisible();
  await page.goto(`/posts/${post}/reply?back=${blog.crossSite}/old`);
  await expect(page.getByRole('link', { name: 'Cancel' })).toHaveAttribute('href', `/posts/${post}`);
});

test('an index page gets its counts', async ({ page, blog }) => {
  await threadAt(`${blog.crossSite}/old`, 2);
  await page.goto(blog.crossSite);
  await expect(page.getByRole('link')).toHaveText(['2 comments', '0 comments']);
  await page.goto(`${blog.crossSite}/long-links`);
  await expect(page.getByRole('link')).toHaveText(Array(20).fill('0 comments'));
});

test('without JavaScript, a plain link leads to the thread, or to starting it @off', async ({ page, blog, become }) => {
  await become();
  await page.goto(`${blog.crossSite}/plain`);
  const link = await page.locator('noscript a').getAttribute('href');
  await page.goto(link);
  await page.getByRole('link', { name: 'Write the first comment' }).click();
  await page.getByLabel('Add a comment').fill('No scripts here');
  await press(page, 'Post comment');
  await page.waitForURL(/\/posts\//);
  await page.goto(link);
  await expect(page.getByText('No scripts here')).toBeVisible();
});
