import { deleteComment } from '@/lib/comments/delete';
import { deletePost } from '@/lib/posts/delete';
import { loadSettings } from '@/lib/core/settings/settings';
import { BUSH, CHAIN, countOf, FLAT, rowOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { ok } from '@/test/site';
import { alertOn, chooseOnPost, commentOn, expect, landedId, newMember, press, test } from '../support/fixtures';

test('a removal is logged, told to its author, and undone from the log @off', async ({
  page,
  open,
  become,
  another,
}) => {
  const [moderator, author, post] = [await become('moderator'), await newMember(), await seedPost()];
  const id = await seedComment(post, null, author, 'Contested');
  await seedMany(post, 4, CHAIN, id);
  await open(`/comments/${id}/delete`);
  await page.getByLabel('The whole subtree').check();
  await page.getByLabel('Reason').fill('Off <topic>');
  await press(page, 'Delete');
  await expect(page.getByText('Deleted 5 comments.')).toBeVisible();

  const theirs = await another(author);
  await theirs.goto('/inbox');
  await expect(theirs.getByRole('article')).toContainText(
    'removed 1 comment of yours in A test post. Reason: Off <topic>',
  );

  await open('/admin/log');
  const entry = page.getByRole('article').first();
  await expect(entry).toContainText(`${moderator.name} deleted 5 comments. Reason: Off <topic>`);
  await entry.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByText('Undone, for 5 comments.')).toBeVisible();
  expect(await countOf(post)).toBe(5);
});

test('a deleted post is read from the log and restored, and its author is told @off', async ({
  page,
  open,
  become,
  another,
}) => {
  const [moderator, author] = [await become('moderator'), await newMember()];
  const post = await seedPost(author, { title: 'Wrongly removed', body: 'Harmless words' });
  ok(await deletePost(moderator, post));
  await open('/admin/log');
  await page.getByRole('link', { name: 'Wrongly removed' }).first().click();
  await expect(page.getByText('Harmless words')).toBeVisible();
  await press(page, 'Restore this post');
  await expect(page.getByText('The post is restored.')).toBeVisible();

  const theirs = await another(author);
  await theirs.goto('/inbox');
  await expect(theirs.getByRole('article').first()).toContainText('restored 1 post of yours: Wrongly removed');
});

test('a moderator pins, locks and restores from the thread @off', async ({ page, open, become, another }) => {
  const [moderator, post] = [await become('moderator'), await seedPost()];
  const [, second] = await seedMany(post, 2, FLAT);
  const [reply] = await seedMany(post, 1, FLAT, second);
  await open(`/posts/${post}`);
  await commentOn(page, second).choose('moderate');
  await press(page, 'Pin');
  await expect(page.getByRole('button', { name: 'Unpin' })).toBeVisible();
  await press(page, 'Lock subtree');
  await expect(page.getByRole('button', { name: 'Unlock subtree' })).toBeVisible();
  const member = await another(await newMember());
  await member.goto(`/posts/${post}`);
  await expect(member.locator('.c > header').first()).toContainText('pinnedlocked');
  await expect(commentOn(member, reply).link('reply')).toHaveCount(0);
  await open(`/comments/${reply}/moderate`);
  await page.getByRole('link', { name: 'locked from a comment above' }).click();
  await expect(page.getByRole('button', { name: 'Unlock subtree' })).toBeVisible();

  ok(await deleteComment(moderator, second, { scope: 'comment' }));
  await open(`/posts/${post}`);
  await commentOn(page, second).choose('moderate');
  await press(page, 'Restore this comment');
  await expect(commentOn(page, second).text).toBeVisible();

  await open(`/posts/${post}`);
  await chooseOnPost(page, 'lock thread');
  await press(page, 'Lock thread');
  await expect(page.getByText('Locked.', { exact: true })).toBeVisible();
  await member.reload();
  await expect(member.getByText('This thread is locked.')).toBeVisible();
});

test('a subtree moves by list, by link, to the top level and into a new post @off', async ({
  page,
  open,
  become,
  server,
}) => {
  await become('moderator');
  const [post, elsewhere] = [await seedPost(), await seedPost()];
  const [id, reply] = await seedMany(post, 2, CHAIN);
  const others = await seedMany(post, 1000, BUSH);
  const foreign = await seedComment(elsewhere, null, 'Sample', 'in another post');
  const move = async (fill: () => Promise<unknown>, button: string) => {
    await open(`/comments/${id}/move`);
    await fill();
    await press(page, button);
    await expect(page.getByText('Moved 2 comments.')).toBeVisible();
    await expect(commentOn(page, reply).text).toBeInViewport();
    return rowOf(id);
  };

  await open(`/comments/${id}/move`);
  await expect(page.getByRole('option')).toHaveCount(300);
  await expect(page.locator(`option[value="${reply}"]`)).toHaveCount(0);
  await page.getByLabel('Permalink').fill(`/comments/${reply}`);
  await press(page, 'Move to the link');
  await expect(alertOn(page)).toContainText('its own replies');

  expect(
    await move(() => page.getByLabel('New parent').selectOption(String(others[1])), 'Move under the chosen comment'),
  ).toMatchObject({ parentId: others[1] });
  expect(
    await move(() => page.getByLabel('Permalink').fill(`${server.url}/comments/${foreign}`), 'Move to the link'),
  ).toMatchObject({ parentId: foreign, postId: elsewhere });
  expect(await move(async () => {}, 'Move to the top level')).toMatchObject({ parentId: null, postId: elsewhere });
  await move(() => page.getByLabel('Title of the new post').fill('Split off'), 'Move to a new post');
  await expect(page.getByRole('heading', { name: 'Split off' })).toBeVisible();
});

test('held and flagged comments wait in one queue, and are decided in bulk', async ({
  page,
  open,
  become,
  another,
}) => {
  await setSettings({ heldWords: ['casino'] });
  const [member, post] = [await become(), await seedPost()];
  const rude = await seedComment(post, null, 'Sample', 'A rude remark');
  await open(`/comments/${rude}/reply`);
  await page.getByLabel('Your reply').fill('The Casino is a fine film');
  await press(page, 'Post reply');
  const held = await landedId(page);
  await expect(commentOn(page, held).header).toContainText('waiting for a moderator');
  await commentOn(page, rude).choose('flag');
  await page.getByLabel('Reason').fill('Unkind');
  await press(page, 'Send to the moderators');
  await expect(page.getByText('Thank you.')).toBeVisible();
  const stranger = await another();
  await stranger.goto(`/posts/${post}`);
  expect(await stranger.content()).not.toContain('fine film');

  const moderator = await another(await newMember('moderator'));
  await open(`/admin/comments?post=${post}&status=pending&author=${member.name}&q=film`, moderator);
  await expect(moderator.getByRole('article')).toContainText(
    'In reply to Sample: A rude remarkHeld: Contains “casino”',
  );
  await moderator.getByRole('link', { name: 'Overview' }).click();
  await expect(moderator.getByRole('img', { name: /Bar chart/ })).toBeVisible();
  await moderator.getByRole('link', { name: 'Open the queue' }).click();
  await expect(moderator.getByText(`Flagged by ${member.name}: Unkind`)).toBeVisible();
  for (const id of [rude, held]) await moderator.locator(`[name=ids][value="${id}"]`).check();
  await press(moderator, 'Approve selected');
  await expect(moderator.getByText('Approved 1 comment.')).toBeVisible();
  await expect(moderator.getByText('Unkind')).toHaveCount(0);
  await stranger.reload();
  await expect(commentOn(stranger, held).text).toBeVisible();
});

test('"select all" takes the comments that were shown, and none that came later @off', async ({
  page,
  open,
  become,
}) => {
  await become('moderator');
  const post = await seedPost();
  const held = (text: string) => seedComment(post, null, 'Sample', text, { status: 'pending' });
  const shown = [await held('one'), await held('two')];
  await open(`/admin/comments?post=${post}&status=pending`);
  const later = await held('three');
  await page.getByLabel('Select all 2 on this page').check();
  await press(page, 'Mark selected as spam');
  await expect(page.getByText('Marked 2 comments as spam.')).toBeVisible();
  for (const id of shown) expect((await rowOf(id)).status).toBe('spam');
  expect((await rowOf(later)).status).toBe('pending');
});

test('an admin bans a member, hands over a reset link and changes a role @off', async ({
  page,
  open,
  become,
  another,
}) => {
  await become('admin');
  const [member, post] = [await newMember(), await seedPost()];
  await seedComment(post, null, member, 'Trouble');
  const theirs = await another(member);
  await open(`/admin/members?q=${member.name}@example.com`);
  await page.getByRole('link', { name: member.name }).click();
  await page.getByLabel('Days').fill('7');
  await page.getByLabel('Reason').fill('Cool off');
  await page.getByLabel('Also delete all').check();
  await press(page, 'Ban member');
  await expect(page.getByRole('button', { name: 'Lift the ban' })).toBeVisible();
  await theirs.goto(`/posts/${post}`);
  await expect(theirs.getByText(/banned until .* Reason: Cool off/)).toBeVisible();
  expect(await countOf(post)).toBe(0);

  await press(page, 'Lift the ban');
  await expect(page.getByRole('button', { name: 'Ban member' })).toBeVisible();
  await press(page, 'Make a password-reset link');
  const link = await page.locator('.secret').textContent();
  await theirs.goto(link);
  await theirs.getByLabel('New password').fill('a fresh password');
  await press(theirs, 'Set password and sign in');
  await expect(theirs.getByRole('status')).toContainText('Your new password is set');
  expect((await theirs.goto(link)).status()).toBe(404);

  await page.getByLabel('Role').selectOption('moderator');
  await press(page, 'Change role');
  await expect(page.locator('.tag')).toHaveText('moderator');
});

test('an admin changes settings, is told of a wrong one, and erases deleted text @off', async ({
  page,
  open,
  become,
  another,
}) => {
  const admin = await become('admin');
  await open('/admin/settings');
  await page.getByLabel('Site name').fill('Hedge & <Ditch>');
  await page.getByLabel('Sign-up', { exact: true }).selectOption('closed');
  await page.getByLabel('Comments a minute').fill('0');
  await setSettings({ premoderation: 'all', downVotes: false });
  await press(page, 'Save settings');
  await expect(alertOn(page)).toContainText('Comments a minute must be');
  await page.getByLabel('Comments a minute').fill('5');
  await press(page, 'Save settings');
  await expect(page.getByRole('banner')).toContainText('Hedge & <Ditch>');
  expect((await (await another()).goto('/signup')).status()).toBe(403);
  expect(await loadSettings()).toMatchObject({ premoderation: 'all', downVotes: false });
  await press(page, 'Save settings');
  await expect(page.getByText('Nothing was saved')).toBeVisible();

  const id = await seedComment(await seedPost(), null, 'Sample', 'A leaked secret');
  ok(await deleteComment(admin, id, { scope: 'comment' }));
  await open('/admin/log');
  await page.getByRole('link', { name: 'Erase now' }).first().click();
  await expect(page.getByRole('article')).toContainText('This erases 1 comment.Comment by Sample: A leaked secret');
  await page.getByLabel('I understand').check();
  await press(page, 'Erase now');
  await expect(page.getByText('Erased for good.')).toBeVisible();
  await page.getByRole('button', { name: 'Undo' }).first().click();
  await expect(alertOn(page)).toContainText('the text has been erased for good');
});
