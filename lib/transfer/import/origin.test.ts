import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, rowsOf, storedPosts, wxr, wxrComment, wxrItem } from '@/test/transfer';

withEmptySite();

const OLD = rowsOf([1], [2, 1], [3, 1]);
const blog = (site: string, ...comments: string[]) => wxr([wxrItem(1, comments)], site);

test('a newer table under another name adds only what is new, though a comment was edited', async () => {
  await imported(OLD, { fileName: 'january.json' });
  const newer = 'id,parent,text\n4,2,c4\n3,1,edited\n2,1,c2\n1,,c1\n';
  expect(await imported(newer, { fileName: 'february.csv' })).toMatchObject({ added: 1, existing: 3 });
  expect(await storedPosts()).toMatchObject([{ title: 'january', commentCount: 4 }]);
});

test('an unrelated table with the same name, ids, authors and times gets a post of its own', async () => {
  const rows = OLD.map((row) => ({ ...row, author: 'Ann', date: '2020-01-01' }));
  const other = rows.map((row) => ({ ...row, body: `other ${row.id}` }));
  await imported(rows);
  expect(await imported(other)).toMatchObject({ added: 3, existing: 0 });
  expect(await imported([...other, ...rowsOf([4, 3])])).toMatchObject({ added: 1, posts: [{ id: 2 }] });
});

test('a table of only the newer rows continues the import that holds their parents', async () => {
  await imported(OLD);
  expect(await imported(rowsOf([4, 3], [5, 2]))).toMatchObject({ added: 2, maxDepth: 3, warnings: [] });
  expect(await parentsByText()).toMatchObject({ c4: 'c3', c5: 'c2' });
  expect(await imported(rowsOf([20], [21, 20]))).toMatchObject({ posts: [{ id: 2 }] });
});

test('rows without ids are recognised by their content', async () => {
  await imported('author,text\nAnn,a\nBob,b\n');
  expect(await imported('author,text\nCy,c\nAnn,a\nBob,b\n')).toMatchObject({ added: 1, existing: 2 });
});

test('a blog is known by its URL, and two blogs that had one URL by their comments', async () => {
  await imported(blog('http://example.com/a', wxrComment(1)));
  expect(await imported(blog('https://example.com/a/', wxrComment(1), wxrComment(2)))).toMatchObject({ added: 1 });
  expect(await imported(blog('https://example.com/b', wxrComment(1)))).toMatchObject({ added: 1 });
  const stranger = wxrComment(1, { content: 'other', date_gmt: '2011-01-01 00:00:00' });
  expect(await imported(blog('https://example.com/b', stranger))).toMatchObject({ added: 1 });
  expect(await storedPosts()).toHaveLength(3);
});

test('a source name overrides all else', async () => {
  await imported(blog('https://old.example.com', wxrComment(1)), { source: 'mine' });
  expect(await imported(blog('https://new.example.com', wxrComment(1)), { source: 'mine' })).toMatchObject({
    added: 0,
  });
  expect(await imported(blog('https://old.example.com', wxrComment(1)), { source: 'theirs' })).toMatchObject({
    added: 1,
  });
});
