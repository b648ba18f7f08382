import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, refusalOf, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const urls = async () => (await storedPosts()).map(({ url }) => url);

test.each([
  ['page_url', '/one/', '/two%20too/', ['/one/', '/two%20too/']],
  ['page_url', 'a.example/one/', 'two.html', ['https://a.example/one/', '/two.html']],
  ['page', '/one/', '/two/', ['/one/', '/two/']],
  ['post_id', '/one/', '/two/', ['/one/', '/two/']],
  [
    'URL',
    'https://a.example/one#comment-1',
    'https://a.example/two',
    ['https://a.example/one', 'https://a.example/two'],
  ],
])('pages in the column %s, such as %s, stay apart and are named after their paths', async (name, one, two, pages) => {
  const { posts } = await imported(`id,${name},body\n1,${one},a\n2,${two},b\n`);
  expect(await urls()).toEqual(pages);
  expect(posts.map(({ title }) => title)).toEqual(
    pages.map((page) => decodeURI(new URL(page, 'https://x.example').pathname)),
  );
});

test.each([
  ['people share it', ['Ann,https://a.example/1', 'Bo,https://a.example/1', 'Cy,https://b.example/'], 2],
  ['all are on one site', ['Ann,https://a.example/1', 'Bo,https://a.example/2'], 2],
  ['they are paths', ['Ann,/1', 'Bo,/', 'Cy,'], 2],
  ['they are home pages', ['Ann,https://ann.example', 'Bo,bo.example/'], 0],
  ['few people have one', ['Ann,https://ann.example/blog', 'Ann,https://ann.example/blog', 'Bo,'], 0],
])('a column named url is the page or not, where %s', async (_why, rows, pages) => {
  await imported(`author,url,body\n${rows.map((row) => `${row},a\n`).join('')}`);
  expect((await urls()).filter(Boolean)).toHaveLength(pages);
});

test('a column named url is asked about if it is unclear, and is no page if the rows of a post differ in it', async () => {
  const rows = [
    ['Ann', 'https://a.example/x'],
    ['Bo', 'https://b.example/y'],
  ].map(([author, url]) => ({ author, url, body: 'a' }));
  expect(await refusalOf(rows)).toContain('“url” looks like a page');
  await imported(rows.map((row) => ({ ...row, post_id: 5 })));
  expect(await urls()).toEqual([null]);
});

test('nor is it the page if each comment has its own', async () => {
  await imported('id,parent,url,body\n1,,/t/5/1,a\n2,1,/t/5/2,b\n');
  expect([await urls(), await parentsByText()]).toEqual([[null], { a: null, b: 'a' }]);
});

test('titles that differ only in Unicode form are one post, and a title with a dot or a slash is no page', async () => {
  await imported('id,parent,post,body\n1,,Caf\u00e9,a\n2,1,Cafe\u0301,b\n3,,Node.js,c\n4,,either/or,d\n');
  expect(await parentsByText()).toMatchObject({ b: 'a' });
  expect(await urls()).toEqual([null, null, null]);
});

const posts = (length: number) => Array.from({ length }, (_, id) => ({ id, title: `Post ${id}`, body: 'Its text' }));

test.each([1, 199, 200, 2_500])('a list of %i posts is read right, before or after its comments', async (length) => {
  const comments = [{ id: 1, postId: length - 1, body: 'a' }];
  const expected = { read: 1, posts: [{ title: `Post ${length - 1}` }] };
  expect(await imported({ posts: posts(length), comments }, { dryRun: true })).toMatchObject(expected);
  expect(await imported({ data: { comments, posts: posts(length) } }, { dryRun: true })).toMatchObject(expected);

  const holding = posts(length).map((post) => (post.id === length - 1 ? { ...post, comments: [{ body: 'a' }] } : post));
  expect(await imported({ posts: holding }, { dryRun: true })).toMatchObject(expected);
  expect(await imported(holding, { dryRun: true })).toMatchObject(expected);
});

test('a title that comes after a long list of comments is that of them all', async () => {
  await imported({ comments: Array.from({ length: 2_100 }, (_, id) => ({ id, text: `c${id}` })), title: 'Tea' });
  expect(await storedPosts()).toMatchObject([{ title: 'Tea', commentCount: 2_100 }]);
  expect((await storedComments()).map(({ body }) => body).slice(198, 202)).toEqual(['c198', 'c199', 'c200', 'c201']);
});
