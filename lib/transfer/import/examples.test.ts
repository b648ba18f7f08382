import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, walineExport } from '@/test/transfer';

withEmptySite();

test('a dry run shows a reply, another page and a hidden comment, each with its page and its parent', async () => {
  const file = walineExport([1], [2], [3], [4], [5, 1], [6, null, '/peas/'], [7]);
  Object.assign(file.data.Comment[4], { nick: 'Bo', comment: '*Yes* <b onclick="x()">do</b>' });
  Object.assign(file.data.Comment[6], { status: 'waiting', comment: 'long '.repeat(5_000) });
  const { examples } = await imported(file, { dryRun: true, siteUrl: 'blog.example.com' });
  expect(examples).toMatchObject([
    { html: '<p>c1</p>', parent: null, page: { title: '/beans/', url: 'https://blog.example.com/beans/' } },
    { author: 'Bo', html: '<p><em>Yes</em> <b>do</b></p>', parent: { author: 'Ann', excerpt: 'c1' } },
    { status: 'pending', html: expect.stringMatching(/^<p>[a-z ]{400,500}…<\/p>$/) },
    { page: { title: '/peas/' } },
  ]);
});

test('it shows only new comments, whose parent may be here already', async () => {
  await imported(walineExport([1]));
  const { examples } = await imported(walineExport([1], [2, 1]), { dryRun: true });
  expect(examples).toMatchObject([{ html: '<p>c2</p>', parent: { excerpt: 'c1' } }]);
});
