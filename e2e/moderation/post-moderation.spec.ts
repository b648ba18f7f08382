import { BUSH, countOf, FLAT, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { alertOn, chooseOnPost, commentOn, expect, newMember, press, test } from '../support/fixtures';

test('a held post waits in the queue, is approved, and the approval is undone from its message @off', async ({
  page,
  open,
  become,
  another,
}) => {
  await setSettings({ heldWords: ['roulette'] });
  const title = `Roulette by ${(await become()).name}`;
  await open('/posts/new');
  await page.getByLabel('Title').fill(title);
  await press(page, 'Publish');
  await expect(page.getByText('waiting for a moderator')).toBeVisible();
  const [url, stranger, moderator] = [page.url(), await another(), await another(await newMember('moderator'))];
  expect((await stranger.goto(url)).status()).toBe(404);

  await open('/admin/queue', moderator);
  const card = moderator.getByRole('article').filter({ hasText: title });
  await expect(card).toContainText('Held: Contains “roulette”');
  await page.getByRole('link', { name: 'edit post' }).click();
  await page.getByLabel('Text', { exact: true }).fill('Added since');
  await press(page, 'Save');
  await expect(page.getByText('waiting for a moderator')).toBeVisible();
  await card.getByRole('button', { name: 'approve' }).click();
  await expect(alertOn(moderator)).toContainText('changed since you read it');
  await open('/admin/queue', moderator);
  await card.getByRole('button', { name: 'approve' }).click();
  await expect(moderator.getByText('Approved 1 post.')).toBeVisible();
  expect((await stranger.goto(url)).status()).toBe(200);
  await open('/inbox');
  await expect(page.getByRole('article')).toContainText(`approved 1 post of yours: ${title}`);

  await press(moderator, 'Undo');
  await expect(card).toBeVisible();
  expect((await stranger.goto(url)).status()).toBe(404);
  await card.getByRole('button', { name: 'spam' }).click();
  await expect(moderator.getByText('Marked 1 post as spam.')).toBeVisible();
});

test('a member flags a post, and its author deletes it from under the discussion @off', async ({
  page,
  open,
  become,
  another,
}) => {
  const [author, reader] = [await become(), await newMember()];
  const post = await seedPost(author, { title: 'Second thoughts' });
  const id = await seedComment(post, null, reader, 'Still worth reading');
  const theirs = await another(reader);
  await open(`/posts/${post}`, theirs);
  await chooseOnPost(theirs, 'flag post');
  await theirs.getByLabel('Reason').fill('Unkind');
  await press(theirs, 'Send to the moderators');
  await expect(theirs.getByText('The moderators will look at this post.')).toBeVisible();

  await open(`/posts/${post}/delete`);
  await expect(page.getByText('the comments stay')).toBeVisible();
  await press(page, 'Delete post');
  await expect(page.getByRole('heading', { name: '[deleted]' })).toBeVisible();
  await theirs.reload();
  await expect(commentOn(theirs, id).text).toBeVisible();
  expect(await theirs.content()).not.toMatch(new RegExp(`Second thoughts|\\b${author.name}\\b`));
});

test('a delete on the thread is undone from its message @both', async ({ page, open, become }) => {
  await become('moderator');
  const post = await seedPost();
  const parent = (await seedMany(post, 40, FLAT))[30];
  const [root, reply] = await seedMany(post, 4, BUSH, parent);
  await open(`/posts/${post}`);
  await commentOn(page, root).choose('delete');
  await page.getByLabel('The whole subtree').check();
  await press(page, 'Delete');
  await expect(page.getByText('Deleted 4 comments.')).toBeInViewport();
  expect(await countOf(post)).toBe(40);
  await press(page, 'Undo');
  await expect(commentOn(page, reply).text).toBeInViewport();
});
