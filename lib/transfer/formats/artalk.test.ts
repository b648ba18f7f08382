import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, PRIVATE, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const row = (id: number, fields = {}) => ({
  ...{ id: String(id), rid: '0', content: `c${id}`, nick: 'Ann', email: PRIVATE.email, ip: PRIVATE.ip },
  ...{ is_collapsed: 'false', is_pending: 'false', is_pinned: 'false', vote_up: '0', vote_down: '0' },
  ...{ created_at: '2021-10-28 20:50:15 +0800', page_key: '/a/', page_title: 'Notes', page_admin_only: 'false' },
  ...{ site_name: 'Blog', site_urls: 'http://localhost:1313,https://blog.example.com', ...fields },
});

test('Artalk’s strings keep their meaning, and pages with one title stay apart', async () => {
  const file = [
    row(1, {
      is_pinned: 'true',
      vote_up: '3',
      vote_down: '1',
      content: '*Hi* <img src="https://x.example/a.png" atk-emoticon="aru-3">',
    }),
    row(2, { rid: '1', is_pending: 'true', created_at: '2021-10-28 20:50:15 +0800 +0800' }),
    row(3, {
      page_key: '/b/',
      page_admin_only: 'true',
      is_collapsed: 'true',
      created_at: '2021-10-28 20:50:15.000123 +0800 CST m=+1.2',
    }),
  ];
  expect(await importedOnce(file)).toMatchObject({ format: 'artalk', warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'Notes', url: 'https://blog.example.com/a/', urlKey: '/a', lockedAt: null },
    { title: 'Notes', urlKey: '/b', lockedAt: expect.any(Number) },
  ]);
  const createdAt = Date.UTC(2021, 9, 28, 12, 50, 15);
  expect(await storedComments()).toMatchObject([
    { createdAt, html: '<p><em>Hi</em> :aru-3:</p>', baseScore: 2, pinnedAt: expect.any(Number) },
    { createdAt, parentId: 1, status: 'pending' },
    { createdAt, status: 'visible', pinnedAt: null },
  ]);
});

test('one path on two sites is two pages, each on its own site, whatever --site-url says', async () => {
  const file = [row(1), row(2, { site_name: 'Shop', site_urls: 'https://shop.example.com' })];
  expect((await imported(file, { siteUrl: 'https://new.example.com' })).warnings.join()).toContain('“Blog”, “Shop”');
  expect(await storedPosts()).toMatchObject([{ urlKey: 'blog.example.com/a' }, { urlKey: 'shop.example.com/a' }]);
});
