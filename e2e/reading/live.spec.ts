import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { judge } from '@/lib/moderation/judge';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { commentOn, expect, landedId, newMember, press, test } from '../support/fixtures';

test('another browser’s replies are offered and placed, and a removal takes effect at once', async ({
  page,
  open,
  another,
}) => {
  const [writer, moderator, post] = [await newMember(), await newMember('moderator'), await seedPost()];
  const root = await seedComment(post, null, 'Sample', 'root');
  await open(`/posts/${post}`);
  const other = await another(writer);
  await open(`/posts/${post}`, other);
  await commentOn(other, root).link('reply').click();
  await other.getByLabel('Your reply').fill('Live reply');
  await press(other, 'Post reply');
  const reply = await landedId(other);
  const nested = await seedComment(post, reply, 'Sample', 'nested');
  await seedComment(post, null, 'Sample', 'top');
  await seedComment(post, null, 'Sample', 'held', { status: 'pending' });

  await expect(other.getByRole('button', { name: '2 new replies' })).toBeVisible();
  await expect(page.locator('.c')).toHaveCount(1);
  await press(page, '3 new replies');
  await expect(page.locator(`#c${root} #c${reply} #c${nested}`)).toBeVisible();
  await expect(commentOn(page, root).header).toContainText('2 replies');
  await expect(commentOn(page, reply).element).toBeFocused();
  await page.keyboard.press('n');
  await expect(commentOn(page, nested).element).toBeFocused();

  ok(await deleteComment(moderator, reply, { scope: 'subtree' }));
  for (const each of [page, other]) await expect(commentOn(each, reply).element).toHaveCount(0);
  await expect(page.getByRole('heading', { name: '2 comments' })).toBeVisible();
});

test('an open thread follows an approval and a restore, and offers a reload after a move', async ({
  page,
  open,
  become,
}) => {
  const [member, moderator, post] = [await become(), await newMember('moderator'), await seedPost()];
  const [first, second] = await seedMany(post, 2, FLAT);
  const held = await seedComment(post, null, member, 'held', { status: 'pending' });
  await open(`/posts/${post}`);
  await expect(commentOn(page, held).header).toContainText('waiting');
  ok(await judge(moderator, { commentIds: [held] }, 'approve'));
  await expect(commentOn(page, held).header).not.toContainText('waiting');
  ok(await deleteComment(moderator, first, { scope: 'comment' }));
  await expect(commentOn(page, first).element).toHaveCount(0);
  ok(await restoreComment(moderator, first, { scope: 'comment' }));
  await press(page, '1 new reply');
  await expect(commentOn(page, first).text).toBeVisible();
  ok(await moveSubtree(moderator, second, { parentId: first }));
  await press(page, 'This thread has changed. Reload');
  await expect(page.locator(`#c${first} #c${second}`)).toBeVisible();
  ok(await moveSubtree(moderator, second, { newTitle: 'Elsewhere' }));
  await press(page, 'This thread has changed. Reload');
  await expect(commentOn(page, second).element).toHaveCount(0);
  await expect(commentOn(page, first).text).toBeVisible();
});

test('eight visible windows share one stream, so that a vote gets through and each hears of its own thread', async ({
  context,
  open,
  become,
}) => {
  await become();
  const windows = [];
  for (let index = 0; index < 8; index++) {
    const [page, post] = [await context.newPage(), await seedPost()];
    const id = await seedComment(post, null, 'Sample', 'text');
    await open(`/posts/${post}`, page);
    expect(await page.evaluate(() => document.visibilityState)).toBe('visible');
    windows.push({ page, post, id });
  }
  const [first, last] = [windows[0], windows.at(-1)];
  await commentOn(last.page, last.id).vote('up').click();
  await expect(commentOn(last.page, last.id).footer).toContainText('1 point');
  for (const { post } of windows) await seedComment(post, null, 'Sample', 'live');
  for (const { page } of windows) await expect(page.getByRole('button', { name: '1 new reply' })).toBeVisible();

  await last.page.close();
  await seedComment(first.post, null, 'Sample', 'after the stream’s window has gone');
  await expect(first.page.getByRole('button', { name: '2 new replies' })).toBeVisible();
});

test('the inbox badge counts a reply as it arrives, and not once it is opened', async ({ page, open, become }) => {
  const [member, other, post] = [await become(), await newMember(), await seedPost()];
  const parentId = await seedComment(post, null, member, 'mine');
  const inbox = page.getByRole('link', { name: /^Inbox/ });
  await open(`/posts/${post}`);
  await expect(inbox).toHaveText('Inbox');
  const { id } = ok(await postComment(other, { parentId, body: 'an answer' }));
  await expect(inbox).toHaveText('Inbox 1 unread');
  await page.goto(`/comments/${id}`);
  expect((await inbox.textContent()).trim()).toBe('Inbox');
});
