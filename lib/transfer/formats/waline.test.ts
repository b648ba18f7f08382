import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import {
  imported,
  importedOnce,
  jsonLines,
  parentsByText,
  PRIVATE,
  refusalOf,
  storedComments,
  storedPosts,
  walineExport,
} from '@/test/transfer';

withEmptySite();

const row = (objectId: unknown, fields = {}) => ({
  ...{ objectId, nick: 'Ann', mail: PRIVATE.email, ip: PRIVATE.ip, link: 'https://ann.example', url: '/beans/' },
  ...{ comment: `c${objectId}`, insertedAt: '2022-07-06T11:54:32Z', createdAt: '2024-01-01T00:00:00Z', ...fields },
});

test('Waline’s export keeps states, pins and likes, and names an author after their account', async () => {
  const Comment = [
    row(2, { pid: 1, rid: 1, user_id: 9, comment: '[@Ann](#1): Yes, *do*', sticky: 1 }),
    row(1, { status: 'approved', sticky: '1', like: 3, user_id: 8 }),
    row(3, { status: 'waiting', url: '/豆/', sticky: 1 }),
    row(4, { status: 'spam', url: '/%E8%B1%86/index.html', like: true }),
    row(5, { status: 'odd', sticky: '0' }),
  ];
  const Users = [
    { objectId: 9, display_name: 'Bo', email: PRIVATE.email },
    { objectId: 8, display_name: '' },
  ];
  const file = {
    __version: '1.39',
    type: 'waline',
    data: { Comment, Counter: [{ objectId: 1, url: '/x', time: 3 }], Users },
  };
  expect(await importedOnce(file)).toMatchObject({ format: 'waline', read: 5, warnings: [] });
  expect(await storedPosts()).toMatchObject([{ title: '/beans/', commentCount: 3 }, { title: '/豆/' }]);
  expect(await storedComments()).toMatchObject([
    { authorName: 'Ann', baseScore: 3, pinnedAt: expect.any(Number), createdAt: Date.UTC(2022, 6, 6, 11, 54, 32) },
    { authorName: 'Bo', parentId: 1, body: 'Yes, *do*', pinnedAt: null },
    { status: 'visible', pinnedAt: null },
    { status: 'pending', pinnedAt: null },
    { status: 'spam', baseScore: 0 },
  ]);
});

test('a comment without a text is pointed out', async () => {
  expect((await imported([row(1, { comment: null })])).warnings.join()).toContain('has no text');
});

test('users are found behind a list of any length', async () => {
  const file = walineExport(...Array.from({ length: 450 }, (_, index): [number] => [index + 1]));
  Object.assign(file.data.Comment[0], { user_id: 300 });
  const Users = Array.from({ length: 450 }, (_, objectId) => ({ objectId, display_name: `User ${objectId}` }));
  expect(await imported({ ...file, data: { ...file.data, Users } })).toMatchObject({ added: 450 });
  expect((await storedComments())[0]).toMatchObject({ body: 'c1', authorName: 'User 300' });
});

test('Valine’s rows are HTML or Markdown, and a reply to a purged comment stays under its root', async () => {
  const insertedAt = { __type: 'Date', iso: '2020-02-01T10:00:00.000Z' };
  const rows = [
    row('a', { insertedAt, comment: '<p>x</p>\n<pre><code>*a*\n\n    *b*</code></pre>\n' }),
    row('b', {
      pid: 'gone',
      rid: 'a',
      comment:
        '<p><a class="at" href="#gone">@Cy </a> , hi <img class="vemoji" alt="smile" src="//x.example/a.png"></p>',
    }),
    row('c', { rid: '', isSpam: true, comment: `*see* ![x](data:image/png;base64,${'A'.repeat(300_000)}) this` }),
  ];
  const { warnings } = await importedOnce(
    `#filetype:JSON-streaming {"type":"Class","class":"Comment"}\n${jsonLines(...rows)}`,
  );
  expect(warnings).toEqual([expect.stringContaining('image that is stored inside')]);
  expect(await storedComments()).toMatchObject([
    { html: expect.stringContaining('<code>*a*\n\n    *b*</code>'), createdAt: Date.UTC(2020, 1, 1, 10) },
    { parentId: 1, html: '<p>hi :smile:</p>' },
    { status: 'spam', html: '<p><em>see</em> [image] this</p>' },
  ]);
});

test.each([
  ['LeanCloud’s results', { results: [row(1), row(2, { pid: 1 })] }],
  ['a bare list', [row(1), row(2, { pid: 1 })]],
  ['its server’s answer', { errno: 0, data: { type: 'waline', data: { Comment: [row(1), row(2, { pid: 1 })] } } }],
  [
    'CSV',
    'nick,pid,url,comment,insertedAt,id\nAnn,,/beans/,c1,Wed Jul 06 2022 11:54:32 GMT+0000 (Coordinated Universal Time),1\n' +
      'Ann,1,/beans/,c2,2022-07-06T11:54:32Z,2\n',
  ],
])('%s gives the same thread', async (_name, file) => {
  expect(await imported(file)).toMatchObject({ format: 'waline', warnings: [] });
  expect(await parentsByText()).toEqual({ c1: null, c2: 'c1' });
  expect((await storedComments())[0].createdAt).toBe(Date.UTC(2022, 6, 6, 11, 54, 32));
});

test('LeanCloud’s other classes, its archive, and dates that a spreadsheet has rewritten are refused', async () => {
  const counters = `#filetype:JSON-streaming {"class":"Counter"}\n${jsonLines({ objectId: 'a', url: '/', time: 3 })}`;
  expect(await refusalOf(counters)).toMatch(/record 1 is no comment.*“time”/);
  expect(await refusalOf(Buffer.from(`${'Comment.0.jsonl'.padEnd(257, '\0')}ustar\0`))).toContain('tar archive');
  expect(await refusalOf([row(1, { insertedAt: '06/07/2022 11:54' })])).toContain('--date-order');
});
