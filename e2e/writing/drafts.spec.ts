import { retagPost } from '@/lib/moderation/tags';
import { editPost } from '@/lib/posts/write';
import { seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { expect, newMember, press, ready, test } from '../support/fixtures';

test('a post’s draft comes back with its tags and says so, until it is discarded or cancelled', async ({
  page,
  open,
  become,
}) => {
  const post = await seedPost(await become());
  const [text, tags] = [page.getByLabel('Text', { exact: true }), page.getByLabel('Tags')];
  const notice = page.getByText('This is your unsent draft.');
  async function isEmptyAt(path: string, body: string) {
    await open(path);
    await expect(text).toHaveValue(body);
    await expect(tags).toHaveValue('');
    await expect(notice).toBeHidden();
  }

  await isEmptyAt('/posts/new', '');
  await tags.fill('bees, honey');
  await page.reload();
  await ready(page);
  await expect(tags).toHaveValue('bees, honey');
  await expect(notice).toBeVisible();
  await press(page, 'Discard it');
  await expect(tags).toHaveValue('');
  await expect(notice).toBeHidden();
  await isEmptyAt('/posts/new', '');

  await open(`/posts/${post}/edit`);
  await text.fill('Second thoughts');
  await tags.fill('regret');
  await page.getByRole('link', { name: 'Cancel' }).click();
  await page.waitForURL(`/posts/${post}`);
  await isEmptyAt(`/posts/${post}/edit`, 'Its text.');
});

test('a preview of a long post is in view on a phone @both', async ({ page, open, become }) => {
  await become();
  await page.setViewportSize({ width: 360, height: 640 });
  await open('/posts/new');
  await page.getByLabel('Title').fill('Long');
  await page.getByLabel('Text', { exact: true }).fill(`The start.\n\n${'A paragraph.\n\n'.repeat(60)}`);
  await press(page, 'Preview');
  await expect(page.locator('.preview').getByText('The start.')).toBeInViewport();
});

test('a post’s draft outlasts an edit that was made elsewhere, and saving it shows that edit', async ({
  page,
  open,
  become,
}) => {
  const member = await become();
  const post = await seedPost(member);
  const text = page.getByLabel('Text', { exact: true });
  async function draftBehind(revision: number) {
    await open(`/posts/${post}/edit`);
    await text.fill(`Rewrite ${revision}`);
    ok(await editPost(member, post, { title: 'Fixed', body: `Fix ${revision}`, revision }));
    await open(`/posts/${post}/edit`);
    await expect(text).toHaveValue(`Rewrite ${revision}`);
  }

  await draftBehind(0);
  await press(page, 'Save');
  await expect(page.locator('.preview')).toContainText('Fix 0');
  await press(page, 'Save');
  await page.waitForURL(`/posts/${post}`);

  await draftBehind(2);
  await press(page, 'Discard it');
  await text.fill('Fix 2, and more');
  await press(page, 'Save');
  await page.waitForURL(`/posts/${post}`);
});

test('an older form leaves alone the tags that a moderator has set since @off', async ({ page, open, become }) => {
  const post = await seedPost(await become());
  await open(`/posts/${post}/edit`);
  ok(await retagPost(await newMember('moderator'), post, 'chosen'));
  await page.getByLabel('Text', { exact: true }).fill('Only the text');
  await press(page, 'Save');
  await expect(page.getByRole('link', { name: 'chosen' })).toBeVisible();
});
