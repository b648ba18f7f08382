import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, refusalOf, rowsOf, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const THREAD = [
  { parentId: null, authorName: 'Zoë', createdAt: Date.UTC(2024, 2, 4, 8), body: 'One, "two"\nthree' },
  { parentId: 1, authorName: null, createdAt: Date.UTC(2024, 2, 25, 9), body: '007' },
];
const FIRST = { id: 7, author: 'Zoë', created_at: '2024-03-04T08:00:00Z', body: 'One, "two"\nthree' };
const SECOND = { id: 8, created_at: '2024-03-25T09:00:00Z', body: '007' };
const NAMES = ['id', 'parent', 'author', 'created_at', 'body'];
const VALUES = [
  [7, null, FIRST.author, FIRST.created_at, FIRST.body],
  [8, 7, null, SECOND.created_at, SECOND.body],
];

test.each<[string, string | Buffer | object]>([
  ['a JSON array', [{ ...SECOND, parent_id: '7' }, FIRST]],
  ['JSON Lines', `${JSON.stringify(FIRST)}\r\n\r\n${JSON.stringify({ ...SECOND, parentId: 7 })}`],
  ['nested JSON', { ...FIRST, replies: [{ ...SECOND, children: [] }] }],
  [
    'wrapped JSON',
    {
      message: 'ok',
      data: {
        comments: [
          { ...FIRST, author: { name: 'Zoë' } },
          { ...SECOND, parent: 7 },
        ],
      },
    },
  ],
  [
    "phpMyAdmin's JSON",
    [
      { type: 'header', version: '5', comment: 'Export to JSON' },
      { type: 'table', name: 'c', data: [FIRST, { ...SECOND, parent: 7 }] },
    ],
  ],
  ['JSON by column', Object.fromEntries(NAMES.map((name, index) => [name, { ...VALUES.map((row) => row[index]) }]))],
  ['JSON with the names apart', { columns: NAMES, index: [0, 1], data: VALUES }],
  [
    "Python's JSON",
    JSON.stringify([
      { ...FIRST, parent: null },
      { ...SECOND, parent: 7 },
    ]).replace('null', 'NaN'),
  ],
  [
    'JSON with wrapped fields',
    {
      items: [
        { id: 7, snippet: { topLevelComment: { snippet: FIRST } }, replies: { comments: [{ pk: 8, fields: SECOND }] } },
      ],
    },
  ],
  ['JSON keyed by id', { k1: { ...FIRST, id: undefined }, k2: { ...SECOND, id: undefined, parent: 'k1' } }],
  [
    'CSV with the time apart',
    'id,parent,by,date,time,body\n7,,Zoë,2024-03-04,8:00,"One, ""two""\nthree"\n8,7,,2024-03-25,9:00,007',
  ],
  [
    'CSV',
    'id,parent_id,author,created_at,body\n7,,Zoë,2024-03-04T08:00Z,"One, ""two""\nthree"\n8,7,,2024-03-25T09:00Z,007',
  ],
  [
    "a spreadsheet's CSV",
    iconv.encode(
      'My comments;;;;\r\n;;;;\r\n Comment ID ;PARENT;User;Date;Text\r\n7;0;Zoë;04.03.2024 08:00;"One, ""two""\r\nthree"\r\n;;;;\r\n8;7;;25.03.2024 09:00;007\r\n',
      'windows-1252',
    ),
  ],
  [
    "a database's dump",
    'id\tparent\tuser\tcreated_utc\tcontent\n7\t\\N\tZoë\t1709539200\tOne, "two"\\nthree\n8\t7\t\\N\t1711357200\t007\n',
  ],
  [
    'CSV with backslashes, NULL and American dates',
    'id,parent_id,author,date,body\n7,NULL,Zoë,3/4/24 8:00 AM,"One, \\"two\\"\nthree"\n8,7.0,NULL,3/25/24 9:00 AM,007\n',
  ],
])('%s gives the same thread', async (_name, content) => {
  await imported(content);
  expect(await storedComments()).toMatchObject(THREAD);
});

test('an empty, null, 0 or root parent, and the post itself, mean the top level', async () => {
  const rows = rowsOf([1, ''], [2, null], [3, 0], [4, 'root'], [5, 90]).map((row) => ({ ...row, post_id: 90 }));
  expect(await imported(rows)).toMatchObject({ added: 5, maxDepth: 1, warnings: [] });
});

test("a parent equal to the post's id is a comment only if the post marks its top level otherwise", async () => {
  await imported('id,parent,post_id,text\n1,1,1,a\n2,1,1,b\n3,2,1,c\n9,,9,d\n10,9,9,e\n');
  expect(await parentsByText()).toEqual({ a: null, b: null, c: 'b', d: null, e: 'd' });
});

test('rows are grouped into posts, each with its own ids, and the rest are named after the file', async () => {
  const csv = 'id,parent,post,body\n1,,Tea,a\n1,,Jam,b\n2,1,Jam,c\n5,,,d\n6,2,,e\n';
  const { posts } = await imported(csv, { fileName: 'pantry.csv.gz' });
  expect(posts.map(({ title }) => title)).toEqual(['Tea', 'Jam', 'pantry']);
  expect(await parentsByText()).toEqual({ a: null, b: null, c: 'b', d: null, e: 'c' });
  expect((await storedPosts()).map(({ commentCount }) => commentCount)).toEqual([1, 3, 1]);
});

test('JSON may list posts with their comments inside, however many', async () => {
  const many = Array.from({ length: 2_100 }, (_, id) => ({ id, text: 'x' }));
  const posts = [
    { id: 1, title: 'Tea', body: 'About tea', comments: many },
    { title: 'Jam', comments: rowsOf([1]) },
  ];
  expect(await imported(posts, { dryRun: true })).toMatchObject({
    read: 2_101,
    posts: [{ title: 'Tea' }, { title: 'Jam' }],
  });
});

test('ids too long for a float stay apart', async () => {
  await imported('[{"id":9007199254740993,"body":"a"},{"id":9007199254740992,"parent":9007199254740993,"body":"b"}]');
  expect(await parentsByText()).toEqual({ a: null, b: 'a' });
  expect(await refusalOf('id,body\n9.0072E+15,a\n')).toContain('rounded the id');
});

test('dates that could be either way round are refused until the order is given', async () => {
  const csv = 'id,date,body\n1,04/03/2024,a\n';
  expect(await refusalOf(csv)).toMatch(/“04\/03\/2024” at line 2 is ambiguous.*--date-order/);
  expect(await refusalOf(`${csv}2,25/03/2024,b\n3,03/25/2024,c\n`)).toMatch(/disagree.*line 3.*line 4/);
  await imported(csv, { dateOrder: 'mdy' });
  expect(await storedComments()).toMatchObject([{ createdAt: Date.UTC(2024, 3, 3) }]);
});

test("an unreadable date is named, and replaced by the parent's", async () => {
  const { warnings } = await imported('id,parent,date,body\n1,,2024-03-04,a\n2,1,soon,b\n');
  expect(warnings.join()).toContain('“soon” at line 3');
  expect((await storedComments())[1]?.createdAt).toBe(Date.UTC(2024, 2, 4));
});

test('columns with unusual names are asked for, and can be mapped', async () => {
  const csv = 'Nr;Antwort auf;Beitrag\n1;;a\n2;1;b\n';
  expect(await refusalOf(csv)).toMatch(/“Beitrag”.*--map body=/);
  expect(await refusalOf(csv, { map: 'body=Inhalt' })).toContain('--map names “Inhalt”');
  expect((await imported(csv, { map: 'body=Beitrag', dryRun: true })).warnings.join()).toContain('“Antwort auf”');
  await imported(csv, { map: 'id=nr, parent=Antwort auf, body=Beitrag' });
  expect(await parentsByText()).toEqual({ a: null, b: 'a' });
});

test('a row with more cells than the header is refused rather than misread', async () => {
  expect(await refusalOf('id,body,author\n1,well, yes,Ann\n')).toContain('line 2 has 4 cells');
});

test('statuses and scores are kept, and an unknown status publishes nothing', async () => {
  const statuses = ['Approved', 'hold', 'spam', 'trash', 'odd'];
  await imported(statuses.map((status, id) => ({ id, status, body: 'x', score: '-1,200' })));
  expect(await storedComments()).toMatchObject(
    ['visible', 'pending', 'spam', 'deleted', 'pending'].map((status) => ({ status, baseScore: -1200 })),
  );
});

test('Markdown shows raw HTML as text, and HTML keeps its look without its scripts', async () => {
  await imported([
    { id: 1, author: 'Tom &amp; Ida', body: '*a* Vec<T> ok 🙂' },
    { id: 2, author: '+33123456789', body_html: '<i onclick="x()">2 * 3 * 4</i><script>x()</script>' },
  ]);
  expect(await storedComments()).toMatchObject([
    { authorName: 'Tom & Ida', authorId: null, html: '<p><em>a</em> Vec&lt;T&gt; ok 🙂</p>' },
    { authorName: '+33123456789', format: 'html', html: '<i>2 * 3 * 4</i>' },
  ]);
});

test('a post around its comments keeps its own text and author', async () => {
  await imported({ title: 'Tea', author: 'Ann', text: 'About tea', replies: [{ text: '+1' }, { text: '+1' }] });
  await imported({ post: { title: 'Jam', body: 'About jam' }, comments: rowsOf([1]) });
  expect(await storedPosts()).toMatchObject([
    { title: 'Tea', authorName: 'Ann', body: 'About tea', commentCount: 2 },
    { title: 'Jam', body: 'About jam', commentCount: 1 },
  ]);
});

test('a stray quote within a line is text, and one that would swallow rows is refused', async () => {
  expect(await refusalOf('id,body\n1,"open\n2,b\n3,"c"\n')).toMatch(/closing quote is missing.*line 2/);
  await imported('id,body\n1,a 5" disk\n2,"Hi" she said\n3,"""Two""\nlines"\n');
  expect(Object.keys(await parentsByText())).toEqual(['a 5" disk', '"Hi" she said', '"Two"\nlines']);
});

test('a table without any text is refused, and HTML in a Markdown column is pointed out', async () => {
  expect(await refusalOf('id,body\n1,\n2,\n')).toContain('No row has any text');
  expect((await imported([{ id: 1, content: 'a<br>b' }])).warnings.join()).toContain('--map body_html');
});

test.each<[string, string | object]>([
  ['a prefix on every name', 'comment_text,comment_user,comment_created_utc,comment_score\na,Ann,1600000000,1200\n'],
  [
    'a number as the author, and a local date',
    [
      {
        text: 'a',
        author: 5,
        author_name: 'Ann',
        date: '2020-09-13 14:26:40',
        date_gmt: '2020-09-13 12:26:40',
        score: 1200,
      },
    ],
  ],
  [
    'a relative time and a rounded score',
    [{ text: 'a', author: 'Ann', time: '2 years ago', time_parsed: 1.6e9, votes: '1.2K' }],
  ],
  [
    "a document store's wrapped values",
    [{ text: 'a', user: { nickname: 'Ann' }, createdAt: { _seconds: 1.6e9 }, likes: { $numberInt: '1200' } }],
  ],
])('author, time and score are found in a table with %s', async (_name, content) => {
  await imported(content);
  expect(await storedComments()).toMatchObject([{ authorName: 'Ann', createdAt: 1.6e12, baseScore: 1200 }]);
});

test("MongoDB's ids link replies and group posts", async () => {
  await imported('_id,parent,text\nObjectId(a1),,a\nObjectId(b2),a1,b\n');
  expect(await parentsByText()).toEqual({ a: null, b: 'a' });
  expect((await imported(['c3', 'd4'].map(($oid) => ({ post: { $oid }, text: 'x' })))).posts).toHaveLength(2);
});

test('posts that are listed beside the comments are posts', async () => {
  const posts = [{ id: 4, title: 'Tea', body: 'About tea' }];
  expect(await imported({ posts, comments: [{ id: 1, postId: 4, body: 'a' }] })).toMatchObject({ read: 1 });
  expect(await storedPosts()).toMatchObject([{ title: 'Tea', body: 'About tea', commentCount: 1 }]);
});

test("a whole database and a server's error are refused rather than published as comments", async () => {
  const tables = ['comments', 'letters'].map((name) => ({ type: 'table', name, data: rowsOf([name]) }));
  expect(await refusalOf(tables)).toContain('several tables, such as “comments” and “letters”');
  expect(await refusalOf({ message: 'Forbidden', error: 403 })).toMatch(/server's error.*Forbidden/);
});

test.each([
  ['\\N', 'a\\nb', ['a\nb', '"c"']],
  ['NULL', 'a\\nb', ['a\nb', '"c"']],
  ['NULL', 'C:\\new\\work', ['C:\\new\\work', 'c']],
])('in tab-separated text with %s, %s is unescaped only if a database wrote it', async (nothing, text, bodies) => {
  await imported(`id\tparent\tbody\n1\t${nothing}\t${text}\n2\t1\t"c"\n`);
  expect((await storedComments()).map(({ body }) => body)).toEqual(bodies);
});
