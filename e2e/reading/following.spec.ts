import { reader } from '@/db/engine/connection';
import { findVisit } from '@/db/queries/comments/visits';
import { postComment } from '@/lib/comments/reply';
import { seedComment, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { commentOn, expect, newMember, press, test } from '../support/fixtures';

test('comments since the last visit are counted on the list, marked, linked and filtered @off', async ({
  page,
  open,
  become,
}) => {
  const [member, post] = [await become(), await seedPost(undefined, { title: 'Watched' })];
  const old = await seedComment(post, null, 'Sample', 'old');
  await open(`/posts/${post}`);
  await expect(page.locator('.new')).toHaveCount(0);
  await expect.poll(() => findVisit(reader(), member.id, post)).toBeDefined();
  const first = await seedComment(post, old, 'Sample', 'first news');
  const second = await seedComment(post, null, 'Sample', 'second news');
  await seedComment(post, null, member, 'my own');

  await open('/');
  await expect(page.getByRole('article').first()).toContainText('2 new');
  await page.getByRole('link', { name: 'Watched' }).first().click();
  await expect(page.locator('.new > details > .b')).toHaveText(['first news', 'second news']);
  await page.getByRole('link', { name: '2 new' }).click();
  await expect(page).toHaveURL(new RegExp(`#c${first}$`));
  await commentOn(page, first).link('next new').click();
  await expect(page).toHaveURL(new RegExp(`#c${second}$`));

  await open(`/posts/${post}?new=1&only=1`);
  await expect(page.locator('.c .b')).toHaveText(['first news', 'second news']);
  await open(`/posts/${post}`);
  await expect(page.locator('.new')).toHaveCount(0);
});

test('each comment links to its parent, its root and its next sibling @both', async ({ page, open }) => {
  const post = await seedPost();
  const root = await seedComment(post, null, 'Root', 'root');
  const parent = await seedComment(post, root, 'Parent', 'parent');
  const id = await seedComment(post, parent, 'Child', 'child');
  const next = await seedComment(post, parent, 'Sibling', 'sibling');
  await open(`/posts/${post}`);
  await expect(commentOn(page, id).header.getByRole('link', { name: 'to Parent' })).toHaveAttribute(
    'href',
    `#c${parent}`,
  );
  for (const [name, target] of Object.entries({ parent, root, next })) {
    await commentOn(page, id).choose(`go to ${name}`);
    await expect(page).toHaveURL(new RegExp(`#c${target}$`));
    // Without JavaScript, a link within the page leaves its menu open.
    await page.keyboard.press('Escape');
  }
});

test('the inbox tells of a followed thread and of mentions, but not of a muted subthread @off', async ({
  page,
  open,
  become,
}) => {
  const [member, other, postId] = [await become(), await newMember(), await seedPost()];
  const noisy = await seedComment(postId, null, member, 'my comment');
  await open(`/posts/${postId}`);
  await press(page, 'Follow thread');
  await expect(page.getByRole('button', { name: 'Unfollow thread' })).toBeVisible();
  await open(`/comments/${noisy}`);
  await press(page, 'Mute subthread');
  await expect(page.getByRole('button', { name: 'Unmute subthread' })).toBeVisible();
  ok(await postComment(other, { postId, body: 'anything' }));
  ok(await postComment(other, { postId, body: `hello @${member.name}` }));
  ok(await postComment(other, { parentId: noisy, body: 'muted reply' }));

  await open('/');
  await page.getByRole('link', { name: 'Inbox 2 unread' }).click();
  await expect(page.getByRole('article')).toHaveText([/Mention by.*hello/, /You follow this.*anything/]);
  await press(page, 'Mark all as read');
  await expect(page.getByRole('link', { name: 'Inbox', exact: true })).toBeVisible();
});
