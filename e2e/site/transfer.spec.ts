import { readFile, writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { deleteComment } from '@/lib/comments/delete';
import { seedComment, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { violationsOn } from '../support/axe';
import { alertOn, expect, newMember, press, test } from '../support/fixtures';

/** A run starts a process, which takes a while on a busy machine. */
const RUN = { timeout: 60_000 };

async function upload(page: Page, name: string, content: string, button: string) {
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });
  await press(page, button);
}

test('an admin uploads once, settles a question, sees a dry run and imports @off', async ({ page, open, become }) => {
  const { name } = await become('admin');
  const title = `Cycling with ${name}`;
  await open('/admin/import');
  await upload(
    page,
    'rides.csv',
    `id;parent;post;user;date;text\n1;0;${title};Zoë;04/03/2024;Tyres?\n2;1;${title};René;05/03/2024;Wide\n`,
    'Dry run',
  );
  await expect(alertOn(page)).toContainText('“04/03/2024” at line 2 is ambiguous', RUN);

  await expect(alertOn(page)).toContainText('“Day first” under “Order of dates”');
  await page.getByLabel('Order of dates').selectOption('Day first');
  await page.getByLabel('Source name').fill(name);
  await press(page, 'Dry run');
  await expect(page.getByText('Would add 2 (2 visible)')).toBeVisible(RUN);
  await expect(page.getByRole('link', { name: title })).toHaveCount(0);

  await press(page, 'Import');
  await expect(page.getByText('Added 2 (2 visible)')).toBeVisible(RUN);
  await page.getByRole('link', { name: title }).click();
  await expect(page.locator('.c .c')).toContainText('René');
  await expect(page.locator('.c time').first()).toHaveAttribute('datetime', '2024-03-04T00:00:00Z');
});

test('a file that cannot be read says why, and can be discarded @off', async ({ page, open, become }) => {
  const file = `${(await become('admin')).name}.json`;
  await open('/admin/import');
  await upload(page, file, '[{"id": 1, "bo', 'Import now');
  await expect(alertOn(page)).toContainText('cut short', RUN);
  await open('/admin/import');
  await page.getByRole('link', { name: file }).click();
  await press(page, 'Discard the file');
  await expect(page.getByRole('heading', { name: 'Recent uploads' })).toBeVisible();
  await expect(page.getByRole('link', { name: file })).toHaveCount(0);
});

test('the import pages pass the accessibility checks', async ({ page, open, become }) => {
  await become('admin');
  await open('/admin/import');
  await page.getByText('Options').click();
  expect(await violationsOn(page)).toEqual([]);
  await upload(page, 'plain.csv', 'id,parent,text\n1,9,a\n', 'Dry run');
  await expect(page.getByRole('heading', { name: '1 warning' })).toBeVisible(RUN);
  expect(await violationsOn(page)).toEqual([]);
});

test('a moderator can neither open the import pages nor upload', async ({ page, become }) => {
  await become('moderator');
  expect((await page.goto('/admin/import'))?.status()).toBe(403);
  for (const path of ['1', 'undo/1', 'move?from=/&to=/a'])
    expect((await page.goto(`/admin/import/${path}`))?.status()).toBe(403);
  const file = { name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from('id,text\n1,a\n') };
  expect((await page.request.post('/admin/import/upload', { multipart: { file } })).status()).toBe(403);
});

test('a large upload after the session has ended leads to the sign-in page', async ({ page, open, become }) => {
  await become('admin');
  await open('/admin/import');
  await page.context().clearCookies();
  const path = test.info().outputPath('large.csv');
  await writeFile(path, 'x'.repeat(20_000_000));
  await page.getByLabel('File', { exact: true }).setInputFiles(path);
  await press(page, 'Dry run');
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
});

test('a reader downloads a thread without its deleted text @off', async ({ page, open }) => {
  const [author, post] = [await newMember(), await seedPost()];
  const regretted = await seedComment(post, null, author, 'Regretted');
  await seedComment(post, regretted, await newMember(), '=1+1');
  ok(await deleteComment(author, regretted, { scope: 'comment' }));
  await open(`/posts/${post}`);

  for (const [link, extension, reply] of [
    ['Download as Markdown', 'md', '    > =1+1'],
    ['Download as CSV', 'csv', `"'=1+1"`],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: link }).click(),
    ]);
    const text = await readFile(await download.path(), 'utf8');
    expect(download.suggestedFilename()).toBe(`thread-${post}.${extension}`);
    expect(text).toContain(reply);
    expect(text).not.toContain('Regretted');
  }
  expect((await page.request.get('/posts/999999/download?format=md')).status()).toBe(404);
});
