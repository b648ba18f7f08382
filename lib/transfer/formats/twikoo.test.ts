import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, jsonLines, PRIVATE, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const ROWS = [
  {
    _id: 'a',
    url: '/beans',
    href: 'http://192.168.0.2:4000/beans#x',
    comment: '2 * 3 * 4',
    top: true,
    like: ['u', 'v'],
    ups: ['v', 'w'],
    downs: ['x'],
  },
  {
    _id: 'b',
    rid: 'a',
    url: '/beans/',
    comment: '<p>Hi <img alt=":doge:" src="https://x.example/d.png" class="tk-owo-emotion"></p>',
  },
  { _id: 'c', pid: '', url: '/peas/', comment: '<p>Pills</p>', isSpam: true },
].map((row) => ({ nick: 'Ann', mail: PRIVATE.email, ip: PRIVATE.ip, created: 1.7e12, ...row }));

test.each([
  ['its export', ROWS],
  ['its server’s answer', { code: 0, data: ROWS }],
  [
    'MongoDB’s lines',
    jsonLines(...ROWS.map((row) => ({ ...row, _id: { $oid: row._id }, created: { $numberLong: '1700000000000' } }))),
  ],
])('Twikoo, as %s, is HTML on pages that are paths', async (_name, file) => {
  expect(await importedOnce(file)).toMatchObject({
    format: 'twikoo',
    warnings: [expect.stringContaining('wait for review')],
  });
  expect(await storedPosts()).toMatchObject([{ url: '/beans' }, { url: '/peas/' }]);
  expect(await storedComments()).toMatchObject([
    { html: '<p>2 * 3 * 4</p>', baseScore: 2, pinnedAt: expect.any(Number), createdAt: 1.7e12 },
    { parentId: 1, html: '<p>Hi :doge:</p>' },
    { status: 'spam' },
  ]);
});

test('an export that ends at one of CloudBase’s limits is pointed out', async () => {
  const rows = Array.from({ length: 100 }, (_, index) => ({ ...ROWS[0], _id: `n${index}` }));
  expect((await imported(rows, { dryRun: true })).warnings.join()).toContain('exactly 100 comments');
});
