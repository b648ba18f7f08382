import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

test("WordPress's own table leaves out pingbacks and private notes, and falls back on the local date", async () => {
  const rows = ['comment', 'pingback', 'order_note'].map(
    (type, id) => `${id + 1},2020-05-01 12:00:00,0000-00-00 00:00:00,${type},see https://example.com/a\n`,
  );
  const csv = `comment_ID,comment_date,comment_date_gmt,comment_type,comment_content\n${rows.join('')}`;
  expect(await imported(csv)).toMatchObject({ read: 3, added: 1, skipped: 2 });
  expect(await storedComments()).toMatchObject([
    { createdAt: Date.UTC(2020, 4, 1, 12), html: expect.stringContaining('<a href="https://example.com/a"') },
  ]);
});

test("among Hacker News's rows, a story is the post of the comments below it, wherever it stands", async () => {
  const item = (id: number, fields: object) => ({ id, by: 'ann', time: 1.6e9, type: 'comment', ...fields });
  const rows = [
    item(3, { parent: 2, text: '<i>2 * 3 * 4</i>' }),
    item(2, { parent: 1, text: 'a', kids: [3] }),
    item(1, { type: 'story', title: 'Tea', url: 'https://example.com/tea', kids: [2] }),
    item(4, { type: 'story', title: 'Jam', text: 'About jam' }),
    item(5, { parent: 4, text: 'buy', dead: true }),
  ];
  expect(await imported(rows)).toMatchObject({ read: 3, maxDepth: 2, status: { visible: 2, spam: 1 }, warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'Tea', authorName: 'ann', commentCount: 2, html: expect.stringContaining('example.com/tea') },
    { title: 'Jam', body: 'About jam' },
  ]);
  expect((await storedComments())[1]).toMatchObject({ parentId: 1, html: '<i>2 * 3 * 4</i>' });
  const newer = [...rows, item(6, { parent: 7, text: 'b' }), item(7, { parent: 6, text: 'c' })];
  expect(await imported(newer)).toMatchObject({ added: 2, existing: 3 });
});

test("comments that are nested in a story do not take on the story's link", async () => {
  const kids = [{ id: 2, by: 'bob', time: 1.6e9, type: 'comment', text: 'a' }];
  await imported({ id: 1, by: 'ann', time: 1.6e9, type: 'story', title: 'Tea', url: 'https://example.com/', kids });
  expect(await storedComments()).toMatchObject([{ body: 'a' }]);
});

test("Reddit's rows lose their extra escaping, and a deleted author has no name", async () => {
  await imported([
    { id: 'a', subreddit: 'tea', author: '[deleted]', body: '&gt; `1 &lt; 2`' },
    { id: 'b', subreddit: 'tea', author: 'ann', body: '> `&lt;`' },
  ]);
  expect(await storedComments()).toMatchObject([{ authorName: null, body: '> `1 < 2`' }, { body: '> `&lt;`' }]);
});

test("a comment that waits in Isso's queue is not published", async () => {
  const { status } = await imported('tid,id,mode,text\n9,1,1,a\n9,2,2,b\n9,3,4,\n');
  expect(status).toEqual({ visible: 1, pending: 1, spam: 0, deleted: 1 });
});

test("a YouTube reply's id names its parent", async () => {
  await imported('cid,text,votes\nUgA,a,0\nUgA.9-b,b,0\n');
  expect(await parentsByText()).toEqual({ a: null, b: 'a' });
});
