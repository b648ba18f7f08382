import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, jsonLines, PRIVATE, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const row = (id: string, fields = {}) => ({
  ...{
    id,
    pid: '',
    text: `<p>${id}</p>\n`,
    orig: id,
    user: { name: 'Tom &amp; Ida', id: 'u1', ip: PRIVATE.ip, block: true },
  },
  ...{
    locator: { site: 's', url: 'https://blog.example.com/one/' },
    score: 0,
    time: '2017-12-20T15:18:22.123456789-06:00',
    ...fields,
  },
});

test('Remark42’s backup keeps pins, edits and closed pages, and a page takes the first title that it is given', async () => {
  const image = `https://remark.example.com/api/v1/img?src=${Buffer.from('https://x.example/a.png').toString('base64')}`;
  const file = jsonLines(
    {
      version: 1,
      users: [{ id: 'u1', details: { email: PRIVATE.email } }],
      posts: [{ url: 'https://blog.example.com/one/', read_only: true }],
    },
    row('a', { pin: true, score: -2, text: `2 * 3 * 4 <img src="${image}">`, edit: { time: '2018-01-01T00:00:00Z' } }),
    row('b', { pid: 'a', title: 'One', delete: true, text: '', user: { name: 'deleted' } }),
  );
  expect(await importedOnce(file)).toMatchObject({ format: 'remark42', warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'One', urlKey: 'blog.example.com/one', lockedAt: expect.any(Number) },
  ]);
  expect(await storedComments()).toMatchObject([
    {
      ...{
        status: 'visible',
        authorName: 'Tom & Ida',
        baseScore: -2,
        pinnedAt: expect.any(Number),
        editedAt: Date.UTC(2018, 0, 1),
      },
      createdAt: Date.UTC(2017, 11, 20, 21, 18, 22, 123),
      html: expect.stringMatching(/^<p>2 \* 3 \* 4 <a href="https:\/\/x.example\/a.png"/),
    },
    { parentId: 1, status: 'deleted', authorName: null },
  ]);
});

test('an old backup has no first line, or wraps its comments as Commento does', async () => {
  expect(await imported(jsonLines(row('a')))).toMatchObject({ format: 'remark42', added: 1 });
  expect(await imported({ version: 1, comments: [row('a'), row('b')] })).toMatchObject({ added: 1, existing: 1 });
});
