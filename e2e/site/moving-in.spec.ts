import { imported, walineExport } from '@/test/transfer';
import { expectAccessible } from '../support/axe';
import { test as withBlog } from '../support/blog';
import { seedComment } from '@/test/seed';
import { alertOn, expect, newMember, press, test } from '../support/fixtures';

/** A run starts a process, which takes a while on a busy machine. */
const RUN = { timeout: 60_000 };

withBlog('comments of a page that is only a path show under its article', async ({ page, blog }) => {
  const file = walineExport([1, null, new URL(blog.article).pathname], [2, 1, new URL(blog.article).pathname]);
  Object.assign(file.data.Comment[1], { comment: '[@Ann](#1): *Soak* them <b>twice</b>' });
  await imported(file, { source: blog.article });
  await page.goto(`${blog.article}/?utm_source=feed`);
  const reply = page.frameLocator('iframe').locator('.c .c .b');
  await expect(reply).toHaveText('Soak them twice');
  await expect(reply.locator('em, b')).toHaveCount(2);
});

test('an admin previews an export, imports it, moves its threads and undoes it', async ({ page, open, become }) => {
  const { name } = await become('admin');
  const site = `https://${name.toLowerCase().replace(/\W/g, '')}.example`;
  const buffer = Buffer.from(JSON.stringify(walineExport([1], [2, 1])));
  await open('/admin/import');
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name: `${name}.json`, mimeType: 'application/json', buffer });
  await page.getByText('Options').click();
  await page.getByLabel('Your blog’s URL').fill(site);
  await page.getByLabel('Source name').fill(name);
  await press(page, 'Dry run');
  await expect(page.getByRole('article').nth(1)).toContainText(`at ${site}/beans/`, RUN);
  await expect(page.getByRole('article').nth(1)).toContainText('In reply to Ann: c1');
  await expectAccessible(page);
  await press(page, 'Import');
  await expect(page.getByText('Added 2 (2 visible)')).toBeVisible(RUN);
  const thread = (await page.getByRole('link', { name: '/beans/' }).getAttribute('href')) ?? '';

  await open('/admin/import');
  await page.getByRole('link', { name: 'move its threads' }).click();
  await page.getByLabel('Old place').fill(site);
  await page.getByLabel('New place').fill('posts');
  await press(page, 'Dry run');
  await expect(alertOn(page)).toContainText('The new place must be a URL');
  await page.getByLabel('New place').fill('/posts');
  await press(page, 'Dry run');
  await expect(page.getByRole('article')).toContainText(`to ${site}/posts/beans/`);
  await expectAccessible(page);
  await press(page, 'Move 1 thread');
  await expect(page.getByText('Moved 1 thread.')).toBeVisible();
  await open(thread);
  await expect(page.getByRole('link', { name: /original at/ })).toHaveAttribute('href', `${site}/posts/beans/`);

  const parentId = Number((await page.locator('.c').first().getAttribute('id'))?.slice(1));
  await seedComment(Number(thread.split('/').at(-1)), parentId, await newMember(), 'Written since');
  await open('/admin/import');
  await page.getByRole('article').filter({ hasText: name }).getByRole('link', { name: 'Undo…' }).click();
  await expectAccessible(page);
  await press(page, 'Undo the import');
  await expect(page.getByText('removed 2 comments. Kept 1 post')).toBeVisible(RUN);
  await page.getByRole('link', { name: `${name}.json` }).click();
  await expect(page.getByText('This import has been undone.')).toBeVisible();
  await open(thread);
  await expect(page.locator('.c')).toHaveText([/deleted/, /Written since/]);
});
