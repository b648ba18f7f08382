import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { importedOnce, PRIVATE, refusalOf, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const packed = (file: object) => gzipSync(JSON.stringify(file));

test.each([
  ['Commento', 'domain', 'url', 'anonymous'],
  ['Comentario', 'host', 'path', '0'.repeat(64)],
])('version 1 of %s keeps its states, though deleting changes none', async (_name, host, path, nobody) => {
  const row = (commentHex: string, fields = {}) => ({
    ...{
      commentHex,
      [host]: 'blog.example.com',
      [path]: '/beans/',
      commenterHex: nobody,
      markdown: '*Soak*',
      html: '',
    },
    ...{ parentHex: 'root', score: 2, state: 'approved', creationDate: '2021-03-12T11:21:56.5Z', ...fields },
  });
  const comments = [
    row('b', { parentHex: 'a', commenterHex: 'f1' }),
    row('a', { markdown: '[deleted]' }),
    row('c', { state: 'unapproved', [path]: undefined }),
    row('d', { state: 'flagged', [path]: 'beans' }),
  ];
  const commenters = [
    { commenterHex: 'f1', name: 'Ann', email: PRIVATE.email },
    { commenterHex: nobody, name: 'Anonymous' },
  ];
  expect(await importedOnce(packed({ version: 1, comments, commenters }))).toMatchObject({
    format: 'commento',
    warnings: [],
  });
  expect(await storedPosts()).toMatchObject([{ url: 'https://blog.example.com/beans/' }, { title: '/' }]);
  expect(await storedComments()).toMatchObject([
    { status: 'deleted', body: '', authorName: null },
    { parentId: 1, authorName: 'Ann', baseScore: 2, html: '<p><em>Soak</em></p>' },
    { status: 'spam', authorName: null },
    { status: 'pending', postId: 2 },
  ]);
});

test('version 3 finds pages and authors by id, however many pages come first', async () => {
  const row = (id: string, fields = {}) => ({
    ...{ id, pageId: 'p1', markdown: id, authorIP: PRIVATE.ip, isApproved: true, isPending: false, isDeleted: false },
    ...{ createdTime: '2023-01-02T03:04:05.000Z', editedTime: '0001-01-01T00:00:00.000Z' },
    ...{
      url: `https://blog.example.com/p1/#comentario-${id}`,
      userCreated: '00000000-0000-0000-0000-000000000000',
      ...fields,
    },
  });
  const pages = Array.from({ length: 9_000 }, (_, index) => ({
    ...{ domainId: 'd'.repeat(36), id: `p${index}`, isReadonly: true, path: `/p${index}/`, title: `Page ${index}` },
  }));
  const comments = [
    row('a', { userCreated: 'u1', isSticky: true, editedTime: '2023-02-01T00:00:00.000Z' }),
    row('b', { parentId: 'a', authorName: 'Guest', isApproved: false, isPending: true }),
    row('c', { isApproved: false }),
    row('d', { isDeleted: true, markdown: undefined, isSticky: true }),
  ];
  const file = { version: 3, pages, comments, commenters: [{ id: 'u1', name: 'Ann', email: PRIVATE.email }] };
  expect(await importedOnce(packed(file))).toMatchObject({ format: 'commento', warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'Page 1', url: 'https://blog.example.com/p1/', lockedAt: expect.any(Number) },
  ]);
  expect(await storedComments()).toMatchObject([
    { authorName: 'Ann', pinnedAt: expect.any(Number), editedAt: Date.UTC(2023, 1, 1) },
    { authorName: 'Guest', parentId: 1, status: 'pending', editedAt: null },
    { status: 'spam' },
    { status: 'deleted', pinnedAt: null },
  ]);
  expect(await refusalOf({ ...file, pages: pages.slice(0, 1), comments: null })).toContain('holds no comments');
  expect(await refusalOf({ ...file, pages: pages.slice(0, 1), version: 4 })).toContain('version 4');
});
