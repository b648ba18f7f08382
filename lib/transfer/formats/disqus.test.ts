import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { elements, imported, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const disqus = (parts: string[], forum = 'garden') =>
  `<disqus xmlns:dsq="http://disqus.com/disqus-internals">${parts.join('\n')}</disqus>`.replaceAll('FORUM', forum);

const thread = (id: number, link: string, fields = {}) =>
  `<thread dsq:id="${id}">${elements({ id: '', forum: 'FORUM', link, title: `T${id}`, ...fields })}</thread>`;

function post(id: number, threadId: number, fields = {}, parentId?: number) {
  const usual = { message: '<![CDATA[<p>Hi</p>]]>', createdAt: '2019-01-02T03:04:05Z', author: '<name>Ann</name>' };
  const parent = parentId ? `<parent dsq:id="${parentId}"/>` : '';
  return `<post dsq:id="${id}">${elements({ ...usual, ...fields })}<thread dsq:id="${threadId}"/>${parent}</post>`;
}

test('threads for one page merge, and a thread without comments makes no post', async () => {
  await imported(
    disqus([
      thread(1, 'http://example.com/a?utm_source=feed'),
      thread(2, 'https://example.com/a/', { id: 'page-a', isClosed: true }),
      thread(3, 'https://example.com/quiet'),
      ...[post(10, 1), post(11, 2, {}, 10), post(12, 2)],
    ]),
  );
  expect(await storedPosts()).toMatchObject([
    { title: 'T2', url: 'https://example.com/a/', embedKey: 'page-a', commentCount: 3, lockedAt: expect.any(Number) },
  ]);
});

test('an author with no email and a thread with an empty id are imported', async () => {
  await imported(disqus([thread(1, 'javascript:void(0)'), post(10, 1, { ipAddress: '192.0.2.7' })]));
  expect(await storedPosts()).toMatchObject([{ embedKey: null, url: null }]);
  expect(await storedComments()).toMatchObject([{ authorName: 'Ann', createdAt: Date.UTC(2019, 0, 2, 3, 4, 5) }]);
});

test('flags hide a comment that still has its text, and a deleted one without text keeps its reply', async () => {
  const flagged = [
    post(10, 1, { isSpam: true }),
    post(11, 1, { isDeleted: true }),
    post(12, 1, { isDeleted: true, message: '' }),
  ];
  await imported(disqus([thread(1, ''), ...flagged, post(13, 1, {}, 12)]));
  expect(await storedComments()).toMatchObject([
    { status: 'spam', removedAt: expect.any(Number), erasedAt: null, arrival: null },
    { status: 'deleted', removedAt: expect.any(Number), erasedAt: null },
    { id: 3, status: 'deleted', erasedAt: expect.any(Number) },
    { status: 'visible', parentId: 3, removedAt: null },
  ]);
});

test('comments of a deleted thread stay private, and those of a missing thread are kept', async () => {
  const threads = [thread(1, 'https://example.com/a', { isDeleted: true }), thread(2, 'https://example.com/a')];
  const { warnings } = await imported(disqus([...threads, post(10, 1), post(11, 2), post(12, 9)]));
  expect((await storedPosts()).map(({ status }) => status)).toEqual(['draft', 'published', 'published']);
  expect(warnings.join()).toContain('not in the file');
});

test('the same ids from another forum are other comments', async () => {
  const parts = [thread(1, ''), post(10, 1)];
  await imported(disqus(parts));
  expect(await imported(disqus([...parts, post(11, 1)]))).toMatchObject({ added: 1, existing: 1 });
  expect(await imported(disqus(parts, 'kitchen'))).toMatchObject({ added: 1, existing: 0 });
});
