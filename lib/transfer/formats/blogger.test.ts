import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { elements, imported, importedOnce, PRIVATE, refusalOf, storedComments, storedPosts } from '@/test/transfer';
import { loadTags } from '@/lib/posts/tags/list';

withEmptySite();

const id = (number: number) => `tag:blogger.com,1999:blog-1.post-${number}`;
const feed = (...entries: string[]) =>
  `<?xml version='1.0'?><?xml-stylesheet href="a.css"?><feed xmlns='http://www.w3.org/2005/Atom'><id>tag:blogger.com,1999:blog-1</id>${entries.join('\n')}</feed>`;
const entry = (number: number, content: string, rest: string) =>
  `<entry><id>${id(number)}</id><published>2019-05-02T10:00:00.000-07:00</published><content type='html'>${content}</content>
  <author><name>Ann</name><email>${PRIVATE.email}</email><blogger:type>BLOGGER</blogger:type></author>${rest}</entry>`;

const takeout = (number: number, fields: object, content = `c${number}`, rest = '') =>
  entry(number, content, elements({ type: 'COMMENT', status: 'LIVE', trashed: '', ...fields }, 'blogger:') + rest);
const kind = (name: string) =>
  `<category scheme='http://schemas.google.com/g/2005#kind' term='http://schemas.google.com/blogger/2008/kind#${name}'/>`;
const older = (number: number, rest = '') =>
  entry(
    number,
    `c${number}`,
    `${kind('comment')}<title>Only the start</title><thr:in-reply-to ref='${id(10)}' href='http://b.example/2019/05/beans.html'/>${rest}`,
  );

const TAKEOUT = feed(
  takeout(21, { parent: id(10), inReplyTo: id(20) }, 'One\ntwo'),
  takeout(20, { parent: id(10), inReplyTo: '' }),
  takeout(22, { parent: id(10), status: 'SPAM_COMMENT' }),
  takeout(23, { parent: id(10), status: 'GHOSTED_COMMENT' }, ''),
  takeout(24, { parent: id(10), status: 'SOMETHING_NEW' }),
  takeout(25, { parent: id(10), trashed: '2020-01-01T00:00:00Z' }),
  takeout(
    10,
    { type: 'POST', filename: '/2019/05/beans.html' },
    '&lt;p&gt;Soak&lt;/p&gt;',
    "<title>Beans</title><category term='Food'/><category/>",
  ),
  takeout(11, { type: 'PAGE', status: 'DRAFT', filename: '/p/about me.html' }),
  takeout(12, { type: 'POST', status: 'SOFT_TRASHED' }),
);

test('Takeout’s feed keeps posts, labels, replies and every state', async () => {
  const summary = await importedOnce(TAKEOUT);
  expect(summary).toMatchObject({ format: 'blogger', status: { visible: 2, pending: 1, spam: 1, deleted: 2 } });
  expect(await storedPosts()).toMatchObject([
    { title: 'Beans', url: '/2019/05/beans.html', html: '<p>Soak</p>', authorName: 'Ann', status: 'published' },
    { title: '/p/about me.html', status: 'draft' },
  ]);
  expect((await loadTags(1)).items).toMatchObject([{ name: 'food' }]);
  expect((await storedComments())[1]).toMatchObject({
    parentId: 1,
    html: '<p>One<br />\ntwo</p>',
    createdAt: Date.UTC(2019, 4, 2, 17),
  });
});

test.each(['', 'ns0:'])('the older backup, with the prefix “%s”, has the same comments as Takeout', async (prefix) => {
  const file = feed(
    entry(1, 'x'.repeat(100_000), kind('template')),
    entry(2, 'true', kind('settings')),
    entry(
      10,
      'Soak',
      `${kind('post')}<title>Beans</title><link rel='replies' href='http://b.example/feeds/10'/><link rel='alternate' href='http://b.example/2019/05/beans.html'/>`,
    ),
    entry(11, 'Soon', `${kind('post')}<title>Peas</title><app:control><app:draft>yes</app:draft></app:control>`),
    older(21, "<link rel='related' href='http://www.blogger.com/feeds/1/10/comments/default/20?v=2'/>"),
    older(20),
    older(22, "<gd:extendedProperty name='blogger.contentRemoved' value='true'/>"),
  ).replace(/<(\/?)(feed|entry|id|link|content)\b/g, `<$1${prefix}$2`);
  expect(await importedOnce(file)).toMatchObject({ format: 'blogger', warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'Beans', urlKey: 'b.example/2019/05/beans.html' },
    { status: 'draft' },
  ]);
  expect(await storedComments()).toMatchObject([
    { body: '<p>c20</p>' },
    { parentId: 1 },
    { status: 'deleted', body: '' },
  ]);
  expect(await imported(TAKEOUT)).toMatchObject({ existing: 3, added: 3 });
  expect(await storedPosts()).toHaveLength(2);
});

test('a public feed names its pages, and Takeout’s file of one’s own comments is refused', async () => {
  expect(await refusalOf(feed(takeout(20, { parent: id(10) })))).toContain('Blogger/Blogs/NAME/feed.atom');
  const { warnings } = await imported(feed('<openSearch:totalResults>40</openSearch:totalResults>', older(20)));
  expect(warnings.join()).toContain('1 of its 40 comments');
  expect(await storedPosts()).toMatchObject([{ title: '/2019/05/beans.html' }]);
});
