// What JavaScript adds to a thread.
import type { Page } from '@playwright/test';
import { editComment } from '@/lib/comments/edit';
import { BUSH, CHAIN, FLAT, rowOf, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { alertOn, commentOn, editorReady, expect, landedId, press, ready, signInAs, test } from '../support/fixtures';

const topOf = async (page: Page, id: number) => Math.round((await commentOn(page, id).header.boundingBox()).y);

/** Scrolls until the comment stays put. In a long thread, it moves as estimated heights give way to real ones. */
const scrollToRest = (page: Page, id: number) =>
  commentOn(page, id).header.evaluate(async (header) => {
    for (let calm = 0, last = NaN; calm < 10;) {
      header.scrollIntoView({ block: 'center' });
      await new Promise(requestAnimationFrame);
      const height = document.body.scrollHeight;
      [calm, last] = [height === last ? calm + 1 : 0, height];
    }
  });

test('reply, edit, vote and delete neither move the page nor fetch the thread again', async ({
  page,
  open,
  become,
}) => {
  await become();
  const post = await seedPost();
  const id = (await seedMany(post, 400, FLAT))[200];
  await open(`/posts/${post}#c${id}`);
  const top = await topOf(page, id);
  const responses: Promise<Buffer>[] = [];
  page.on('requestfinished', (request) => responses.push(request.response().then((response) => response.body())));

  await commentOn(page, id).vote('up').click();
  await expect(commentOn(page, id).footer).toContainText('1 point');
  await commentOn(page, id).link('reply').click();
  await expect(page.getByLabel('Your reply')).toBeFocused();
  await page.keyboard.type('In place');
  await editorReady(page);
  await page.keyboard.press('Control+Enter');
  await expect(commentOn(page, id).header).toContainText('1 reply');
  const reply = commentOn(page, await landedId(page, id));
  await expect(reply.element).toBeFocused();

  await reply.link('edit').click();
  await page.getByLabel('Your comment').fill('Edited in place');
  await press(page, 'Save');
  await expect(reply.text).toHaveText('Edited in place');
  await reply.link('delete').click();
  await press(page, 'Delete');
  await expect(reply.element).toHaveCount(0);
  await expect(commentOn(page, id).element).toBeFocused();
  await expect(page.getByRole('heading', { name: '400 comments' })).toBeAttached();

  expect(await topOf(page, id)).toBe(top);
  page.removeAllListeners('requestfinished');
  const fetched = Buffer.concat(await Promise.all(responses)).toString();
  expect(fetched).toContain('Edited in place');
  expect(new Set(fetched.match(/Comment number \d+/g))).toEqual(new Set(['Comment number 200']));
});

test('a page that was loaded signed out has one script, and opens and sends a form in place', async ({
  page,
  open,
  become,
}) => {
  const post = await seedPost();
  const comment = commentOn(page, await seedComment(post, null, 'Sample', 'text'));
  const fetched: string[] = [];
  page.on('request', (request) => {
    if (['document', 'script'].includes(request.resourceType()))
      fetched.push(/(posts|comments|scripts)\/[a-z]*/.exec(request.url())?.[0]);
  });
  await open(`/posts/${post}`);
  expect(fetched).toEqual(['posts/', 'scripts/main']);
  // As if in another tab.
  await become();
  await comment.link('reply').click();
  await page.getByLabel('Your reply').fill('From a cached page');
  await editorReady(page);
  await press(page, 'Post reply');
  await expect(comment.element.locator('.c')).toContainText('From a cached page');
  expect(fetched).toEqual(['posts/', 'scripts/main', 'scripts/editor']);
});

test('Ctrl+Enter waits while an input method is composing', async ({ page, open, become, context }) => {
  await become();
  const post = await seedPost();
  await open(`/posts/${post}`);
  await page.getByLabel('Add a comment').focus();
  await editorReady(page);
  const input = await context.newCDPSession(page);
  await input.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 });
  await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', modifiers: 2 });
  await input.send('Input.insertText', { text: '日本' });
  await page.keyboard.press('Control+Enter');
  await expect(commentOn(page, await landedId(page)).text).toHaveText('日本');
});

test('a vote that fails is taken back and says why, and a reply that fails keeps its text', async ({
  page,
  open,
  become,
  context,
}) => {
  await become();
  const post = await seedPost();
  const comment = commentOn(page, await seedComment(post, null, 'Sample', 'text'));
  await open(`/posts/${post}`);
  await context.setOffline(true);
  await comment.vote('up').click();
  await expect(alertOn(page)).toContainText('You are offline');
  await expect(comment.vote('up')).toHaveAttribute('aria-pressed', 'false');
  await expect(comment.footer).not.toContainText('point');

  await comment.link('reply').click();
  await page.getByLabel('Your reply').fill('Written on a train');
  await press(page, 'Post reply');
  await expect(alertOn(page)).toHaveCount(2);
  await context.setOffline(false);
  await press(page, 'Post reply');
  await expect(commentOn(page, await landedId(page)).text).toHaveText('Written on a train');
});

test('a moderator deletes a subtree and undoes it without leaving the page', async ({ page, open, become }) => {
  await become('moderator');
  const post = await seedPost();
  const [root] = await seedMany(post, 4, BUSH);
  await open(`/posts/${post}`);
  await page.evaluate(() => (window.isSamePage = true));
  await commentOn(page, root).choose('delete');
  await page.getByLabel('The whole subtree').check();
  await press(page, 'Delete');
  await expect(page.getByText('Deleted 4 comments.')).toBeInViewport();
  await expect(page.locator('.c')).toHaveCount(0);
  await press(page, 'Undo');
  await expect(page.getByText('Undone, for 4 comments.')).toBeInViewport();
  await expect(commentOn(page, root).element).toBeFocused();
  await expect(commentOn(page, root).header).toContainText('3 replies');
  expect([await page.locator('.c').count(), await page.evaluate(() => window.isSamePage)]).toEqual([4, true]);
});

test('a draft survives a vote, a reload and a new sign-in, and goes once it is sent', async ({
  page,
  open,
  become,
  context,
}) => {
  const [member, post] = [await become(), await seedPost()];
  const [first, second] = await seedMany(post, 2, FLAT);
  await open(`/posts/${post}`);
  await commentOn(page, first).link('reply').click();
  await page.getByLabel('Your reply').fill('Half a thought');
  await page.getByLabel('Add a comment').fill('Another half');
  await commentOn(page, second).vote('up').click();
  await expect.poll(async () => (await rowOf(second)).ups).toBe(1);
  await expect(page.getByLabel('Your reply')).toHaveValue('Half a thought');

  await context.clearCookies();
  await page.reload();
  await signInAs(context, member);
  await page.reload();
  await expect(page.getByLabel('Your reply')).toHaveValue('Half a thought');
  await expect(page.getByLabel('Add a comment')).toHaveValue('Another half');
  await press(page, 'Post reply');
  await landedId(page);
  await page.reload();
  await ready(page);
  await expect(page.getByLabel('Your reply')).toHaveCount(0);
});

test('selected text is quoted in the reply', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  const comment = commentOn(page, await seedComment(post, null, 'Sample', 'Keep this *and only this* in mind'));
  await open(`/posts/${post}`);
  await comment.text.locator('em').selectText();
  await comment.link('reply').click();
  await expect(page.getByLabel('Your reply')).toHaveValue('> and only this\n\n');
});

test('a folded branch is remembered, and a link into it reveals its target', async ({ page, open }) => {
  const post = await seedPost();
  const [root, , last] = await seedMany(post, 3, CHAIN);
  await open(`/posts/${post}`);
  await expect(commentOn(page, last).text).toBeVisible();
  await commentOn(page, root).toggle.click();
  await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(1);
  await page.reload();
  await expect(commentOn(page, last).text).toBeHidden();
  await open(`/comments/${last}`);
  await expect(commentOn(page, last).text).toBeVisible();
});

test('Back finds a comment that was loaded in place', async ({ page, open }) => {
  const post = await seedPost();
  await seedMany(post, 900, BUSH);
  await open(`/posts/${post}`);
  await page.locator('[data-more]').last().click();
  const loaded = page.locator('.loaded').first();
  const id = Number((await loaded.getAttribute('id')).slice(1));
  await commentOn(page, id).header.locator('time').click();
  await page.waitForURL(/\/comments\//);
  await page.goBack();
  await expect(commentOn(page, id).text).toBeInViewport();
});

test('keys move, fold, vote and reply, but not while typing or when switched off', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  const [root, child] = await seedMany(post, 2, CHAIN);
  const [last] = await seedMany(post, 1, FLAT);
  await open(`/posts/${post}`);
  for (const [key, id] of [
    ['j', root],
    ['j', child],
    ['p', root],
    ['c', root],
    ['j', last],
    ['k', root],
    ['c', root],
    ['j', child],
  ] as const) {
    await page.keyboard.press(key);
    await expect(commentOn(page, id).element).toBeFocused();
  }
  await page.keyboard.press('u');
  await expect(commentOn(page, child).footer).toContainText('1 point');
  await page.keyboard.press('r');
  await expect(page.getByLabel('Your reply')).toBeFocused();
  await page.keyboard.type('jk?d');
  await expect(page.getByLabel('Your reply')).toHaveValue('jk?d');
  await press(page, 'Cancel');
  await expect(commentOn(page, child).link('reply')).toBeFocused();

  await page.keyboard.press('?');
  await page.getByRole('dialog').getByLabel('Use single-key shortcuts').uncheck();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.keyboard.press('j');
  await expect(commentOn(page, child).link('reply')).toBeFocused();
});

test.describe('for a reader at UTC−5', () => {
  test.use({ timezoneId: 'America/Lima', locale: 'en-GB' });

  test('a new comment is "just now", ages in place, and hovering gives local time', async ({ page, open }) => {
    const post = await seedPost();
    const fresh = commentOn(page, await seedComment(post, null, 'Sample', 'fresh'));
    const dated = commentOn(
      page,
      await seedComment(post, null, 'Sample', 'dated', { createdAt: Date.UTC(2020, 0, 2, 3, 4) }),
    );
    await page.clock.install();
    await open(`/posts/${post}`);
    await expect(fresh.header).toContainText('just now');
    await dated.header.locator('time').hover();
    await expect(dated.header.locator('time')).toHaveAttribute('title', /1 January 2020.*22:04/);
    await page.clock.fastForward('05:30');
    await expect(fresh.header).toContainText('5 minutes ago');
  });
});

test('a reload keeps the reader’s place in a long thread, and their new comment on its page', async ({
  page,
  open,
  become,
}) => {
  await become();
  const post = await seedPost();
  const ids = await seedMany(post, 700, (index) => (index % 20 ? index - 1 - (index % 20 > 5 ? 4 : 0) : null));
  await open(`/posts/${post}`);
  for (const id of [ids[100], ids[200], ids[305]]) await scrollToRest(page, id);
  await commentOn(page, ids[305]).text.hover();
  const top = await topOf(page, ids[305]);
  await page.reload();
  await expect.poll(async () => Math.abs((await topOf(page, ids[305])) - top)).toBeLessThan(3);

  await page.getByLabel('Add a comment').fill('Belongs on the last page');
  await press(page, 'Post comment');
  const id = await landedId(page);
  await commentOn(page, ids[0]).vote('up').click();
  await expect.poll(async () => (await rowOf(ids[0])).ups).toBe(1);
  await page.reload();
  await expect(commentOn(page, id).text).toBeAttached();
});

test('a cancelled reply comes back when asked for, and a post’s draft keeps its title', async ({
  page,
  open,
  become,
}) => {
  await become();
  const post = await seedPost();
  const comment = commentOn(page, await seedComment(post, null, 'Sample', 'text'));
  await open(`/posts/${post}`);
  await comment.link('reply').click();
  await page.getByLabel('Your reply').fill('On second thought');
  await press(page, 'Cancel');
  await open(`/posts/${post}`);
  await expect(page.getByLabel('Your reply')).toHaveCount(0);
  await comment.link('reply').click();
  await expect(page.getByLabel('Your reply')).toHaveValue('On second thought');

  await open('/posts/new');
  await page.getByLabel('Title').fill('A working title');
  await open('/posts/new');
  await expect(page.getByLabel('Title')).toHaveValue('A working title');
});

test('an unsaved edit outlasts Escape and a reload, and cannot overwrite a newer text unseen', async ({
  page,
  open,
  become,
}) => {
  const [member, post] = [await become(), await seedPost()];
  const id = await seedComment(post, null, member, 'First');
  const editor = page.getByLabel('Your comment');
  await open(`/posts/${post}`);
  await commentOn(page, id).link('edit').click();
  await editor.press('Escape');
  await expect(editor).toHaveCount(0);
  await expect(commentOn(page, id).link('edit')).toBeFocused();

  await commentOn(page, id).link('edit').click();
  await editor.fill('Unsaved');
  await editor.press('Escape');
  ok(await editComment(member, id, { body: 'From another tab', revision: 0 }));
  await open(`/posts/${post}`);
  await expect(editor).toHaveValue('Unsaved');
  await press(page, 'Save');
  await expect(alertOn(page)).toContainText('has changed since');
  await press(page, 'Save');
  await expect(commentOn(page, id).text).toHaveText('Unsaved');
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});
