import { deleteComment } from '@/lib/comments/delete';
import { judge } from '@/lib/moderation/judge';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { commentOn, expect, landedId, newMember, press, test } from './support/fixtures';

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
