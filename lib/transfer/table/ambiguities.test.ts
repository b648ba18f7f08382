import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, refusalOf, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

test.each([
  ['answers_to', '1', 'a parent'],
  ['rid', '1', 'a parent'],
  ['ParentHex', '1', 'a parent'],
  ['ancestry', '1', 'a parent'],
  ['discarded_at', '2024-01-01', 'a hidden state'],
  ['path', '/a/', 'a page'],
  ['page_key', '/a/', 'a page'],
  ['slug', 'a', 'a page'],
  ['title', 'Beans', 'a page'],
  ['is_pending', 'true', 'a hidden state'],
  ['hidden', '1', 'a hidden state'],
  ['visible', 'no', 'a hidden state'],
  ['moderation_status', 'held', 'a hidden state'],
  ['published', 'false', 'a hidden state'],
])('the column %s, with %s, is asked about as %s, in CSV and JSON', async (name, value, kind) => {
  const question = new RegExp(`“${name}” looks like ${kind}.*--map`);
  expect(await refusalOf(`id,body,${name}\n1,a,\n2,b,${value}\n`)).toMatch(question);
  expect(
    await refusalOf([
      { id: 1, body: 'a' },
      { id: 2, body: 'b', [name]: value },
    ]),
  ).toMatch(question);
  expect(await imported(`id,body,${name}\n1,a,\n2,b,${value}\n`, { map: `skip=${name}` })).toMatchObject({ added: 2 });
});

test('one question names all the columns, and the answer is followed', async () => {
  const csv = 'id,answers_to,slug,is_held,body\n1,,beans,no,a\n2,1,beans,yes,b\n3,,peas,no,c\n';
  expect(await refusalOf(csv)).toMatch(/“answers_to”.*“slug”.*“is_held”/);
  expect(await refusalOf(csv, { map: 'parent_id=answers_to,url=slug' })).toContain('“is_held”');
  expect(
    await imported(csv, { map: 'parent_id=answers_to,url=slug,pending=is_held', siteUrl: 'b.example/posts' }),
  ).toMatchObject({
    status: { visible: 2, pending: 1 },
  });
  expect(await parentsByText()).toEqual({ a: null, b: 'a', c: null });
  expect(await storedPosts()).toMatchObject([
    { embedKey: 'beans', url: 'https://b.example/posts/beans' },
    { embedKey: 'peas' },
  ]);
});

test('an id that no field took is asked about once it varies, with an answer to copy', async () => {
  expect(await refusalOf('id,commentable_id,body\n1,7,a\n2,8,b\n')).toContain('“post_id=commentable_id”');
});

test('a status of 0 or 1 says how it was read, and can be read the other way round', async () => {
  const csv = 'id,status,body\n1,0,a\n2,0,b\n3,1,c\n';
  expect((await imported(csv, { dryRun: true })).warnings.join()).toContain('--map pending=COLUMN');
  expect(await imported(csv, { map: 'pending=status' })).toMatchObject({
    status: { visible: 2, pending: 1 },
    warnings: [],
  });
});

test('columns that lose nothing raise no question', async () => {
  const harmless = {
    ...{
      email: 'a@example.com',
      author_url: 'https://a.example/me',
      avatar_url: 'https://a.example/a.png',
      user_agent: 'x',
    },
    ...{
      email_hidden: true,
      blog_id: 1,
      is_hidden: false,
      root_id: 0,
      can_delete: true,
      reply_count: 3,
      is_reply: true,
      path: null,
      updated_at: 5,
    },
  };
  expect(await imported([{ id: 1, body: 'a', ...harmless }])).toMatchObject({ added: 1 });
  expect(await imported([{ id: 1, parent_id: 0, rid: 7, post_id: 3, slug: 'x', body: 'b' }])).toMatchObject({
    added: 1,
  });
  expect(await imported([{ id: 1, post: 10, link: 'https://a.example/a#c1', body: 'd' }])).toMatchObject({ added: 1 });
  expect(await imported([{ id: 1, status: 'x', path: '/a', body: 'c' }], { map: 'status=,url=' })).toMatchObject({
    status: { visible: 1 },
  });
});

test.each([
  ['keys', { '/a/': [{ text: 'a' }], '/b/': [{ text: 'b' }] }],
  ['an index', { '/a/': { k1: { text: 'a' } }, '/b/': { k2: { text: 'b' } } }],
  [
    'objects',
    [
      { path: '/a/', comments: [{ text: 'a' }] },
      { path: '/b/', comments: [{ text: 'b' }] },
    ],
  ],
  ['objects with one title', ['a', 'b'].map((text) => ({ title: 'Same', path: `/${text}/`, comments: [{ text }] }))],
])('lists under %s do not become one post unasked', async (_name, file) => {
  expect(await refusalOf(file)).toMatch(/“\/a\/” and “\/b\/”.*url=outer_key/);
  await imported(file, { map: 'url=outer_key' });
  expect(await storedPosts()).toMatchObject([{ url: '/a/' }, { url: '/b/' }]);
});

test('articles, users and Ghost’s export are not taken for comments', async () => {
  const article = { id: 'p1', title: 'Hi', slug: 'hi', html: '<p>My article</p>', status: 'published' };
  expect(await refusalOf({ posts: [article] })).toContain('look like articles');
  expect(await refusalOf('id,title,url,excerpt,body\n1,Hi,/hi,My,My article\n')).toContain('look like articles');
  expect(
    await refusalOf([
      { id: 1, text: 'a' },
      { id: 2, name: 'Ann', email: 'a@example.com' },
    ]),
  ).toMatch(/record 2 has no text.*“email”/);

  expect(await refusalOf('timestamp,level,message\n1600000000,INFO,Started\n')).toContain('lines of a log');
  expect(await imported('level,message\n1,A comment\n', { dryRun: true })).toMatchObject({ added: 1 });

  const ghost = (comments?: object[]) => ({
    db: [{ meta: { version: '5' }, data: { posts: [article], tags: [{ id: 't' }], comments } }],
  });
  expect(await refusalOf(ghost())).toContain('Ghost, which holds its articles and no comments');
  await imported(ghost([{ id: 'c1', post_id: 'p1', html: '<p>Nice</p>', status: 'published' }]));
  expect([await storedPosts(), await storedComments()]).toMatchObject([[{ title: 'Hi' }], [{ body: '<p>Nice</p>' }]]);
});
