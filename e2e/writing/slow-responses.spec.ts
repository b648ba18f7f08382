// A member keeps working while a request is pending. A late response must not move their focus.
import type { Page } from '@playwright/test';
import { deleteComment } from '@/lib/comments/delete';
import { judge } from '@/lib/moderation/judge';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { alertOn, commentOn, expect, newMember, press, test } from '../support/fixtures';

/** Delays the page's fetch requests until the returned function is called. */
async function holdAnswers(page: Page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**', async (route) => {
    if (route.request().resourceType() === 'fetch') await released;
    await route.continue();
  });
  return release;
}

async function sendReply(page: Page, id: number, text: string) {
  await commentOn(page, id).link('reply').click();
  await page.getByLabel('Your reply').fill(text);
  await press(page, 'Post reply');
}

test('no late answer takes the keyboard from an editor', async ({ page, open, become }) => {
  const [member, post] = [await become(), await seedPost()];
  const [edited, deleted] = [
    await seedComment(post, null, member, 'one'),
    await seedComment(post, null, member, 'two'),
  ];
  const [other] = await seedMany(post, 1, FLAT);
  await open(`/posts/${post}`);
  const editor = page.getByLabel('Add a comment');

  async function whileTyping(ask: () => Promise<void>, arrived: () => Promise<void>) {
    const release = await holdAnswers(page);
    await ask();
    await editor.focus();
    release();
    await arrived();
    await expect(editor).toBeFocused();
  }

  await whileTyping(
    () => commentOn(page, deleted).link('delete').click(),
    () => expect(page.getByText('What should be deleted?')).toBeVisible(),
  );
  await whileTyping(
    () => press(page, 'Delete'),
    () => expect(commentOn(page, deleted).element).toHaveCount(0),
  );
  await whileTyping(
    () => commentOn(page, edited).link('edit').click(),
    () => expect(page.getByLabel('Your comment')).toBeVisible(),
  );
  await whileTyping(
    () => sendReply(page, other, ' '),
    () => expect(alertOn(page)).toContainText('empty'),
  );
  await whileTyping(
    () => sendReply(page, other, 'Sent slowly'),
    () => expect(commentOn(page, other).header).toContainText('1 reply'),
  );
  const live = await seedComment(post, null, 'Sample', 'live');
  await expect(page.getByRole('button', { name: '1 new reply' })).toBeVisible();
  await whileTyping(
    () => press(page, '1 new reply'),
    () => expect(commentOn(page, live).text).toBeVisible(),
  );
});

test('"more replies" arrive without taking the keyboard from an editor', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  await seedMany(post, 520, (index) => (index ? 0 : null));
  await open(`/posts/${post}`);
  const release = await holdAnswers(page);
  await page.locator('[data-more]').click();
  await page.getByLabel('Add a comment').focus();
  release();
  await expect(page.locator('.c')).toHaveCount(520);
  await expect(page.getByLabel('Add a comment')).toBeFocused();
});

test('text that is on its way cannot be changed, and can again once it is refused', async ({ page, open, become }) => {
  await become();
  const [post, moderator] = [await seedPost(), await newMember('moderator')];
  const [parent] = await seedMany(post, 1, FLAT);
  await open(`/posts/${post}`);
  const release = await holdAnswers(page);
  await sendReply(page, parent, 'Too late');
  await expect(page.getByLabel('Your reply')).not.toBeEditable();
  ok(await deleteComment(moderator, parent, { scope: 'comment' }));
  release();
  await expect(alertOn(page)).toBeFocused();
  await expect(page.getByLabel('Your reply')).toBeEditable();
  await expect(page.getByLabel('Your reply')).toHaveValue('Too late');
});

test('an approved comment stays on the page when its new markup cannot be fetched', async ({ page, open, become }) => {
  const [member, moderator, post] = [await become(), await newMember('moderator'), await seedPost()];
  const held = await seedComment(post, null, member, 'held', { status: 'pending' });
  await open(`/posts/${post}`);
  await page.route('**/update', (route) => route.abort());
  ok(await judge(moderator, { commentIds: [held] }, 'approve'));
  await expect(page.getByRole('button', { name: 'This thread has changed. Reload' })).toBeVisible();
  await expect(commentOn(page, held).text).toHaveText('held');
});
