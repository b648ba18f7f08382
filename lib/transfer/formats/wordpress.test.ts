import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import {
  fileWith,
  imported,
  parentsByText,
  storedComments,
  storedPosts,
  wxr,
  wxrComment,
  wxrItem,
} from '@/test/transfer';

withEmptySite();

const withComments = (...comments: string[]) => wxr([wxrItem(1, comments)]);

test('a post keeps its text, author, date, URL and closed state', async () => {
  const author =
    '<wp:author><wp:author_login>al</wp:author_login><wp:author_display_name>Al B</wp:author_display_name></wp:author>';
  const fields = {
    title: 'Q&amp;amp;A',
    link: 'https://blog.example.com/qa/',
    'dc:creator': 'al',
    'content:encoded':
      '<![CDATA[<!-- wp:more -->See <a href="/more">more</a>\n\n[caption id="1"]<img src="a.png" alt="A"> Beans[/caption]]]>',
    'wp:post_date_gmt': '2020-04-01 09:00:00',
    'wp:comment_status': 'closed',
  };
  const { warnings } = await imported(wxr([author, wxrItem(1, [], fields)]));
  const [post] = await storedPosts();
  expect(post).toMatchObject({
    title: 'Q&A',
    authorName: 'Al B',
    createdAt: Date.UTC(2020, 3, 1, 9),
    lockedAt: expect.any(Number),
  });
  expect(post).toMatchObject({ url: fields.link, urlKey: 'blog.example.com/qa', status: 'published' });
  expect(post?.html).toMatch(/^<p>See <a href="https:\/\/blog.example.com\/more".*<figcaption>Beans<\/figcaption>/s);
  expect(warnings).toEqual(['The file holds no comments to import.']);
});

test('whatever was not public becomes a draft, and other kinds of item come only with comments', async () => {
  await imported(
    wxr([
      ...['draft', 'private', 'future'].map((status, id) => wxrItem(id, [], { 'wp:status': status })),
      wxrItem(3, [], { 'wp:post_password': 'secret' }),
      wxrItem(4, [], { 'wp:post_type': 'page' }),
      wxrItem(5, [], { 'wp:post_type': 'nav_menu_item' }),
      wxrItem(6, [wxrComment(1)], { 'wp:post_type': 'attachment', 'wp:status': 'inherit' }),
    ]),
  );
  expect((await storedPosts()).map(({ status }) => status).join()).toBe('draft,draft,draft,draft,published,published');
});

test('an attachment is as public as its parent, wherever that stands in the file', async () => {
  const attachment = (id: number, parent: number) =>
    wxrItem(id, [wxrComment(id)], { 'wp:post_type': 'attachment', 'wp:status': 'inherit', 'wp:post_parent': parent });
  const parents = [wxrItem(1, [], { 'wp:status': 'private' }), wxrItem(2), wxrItem(3, [], { 'wp:post_password': 'x' })];
  await imported(wxr([attachment(11, 1), ...parents, ...[1, 2, 3, 0].map((id, index) => attachment(12 + index, id))]));
  const drafts = (await storedPosts()).filter(({ status }) => status === 'draft');
  expect(drafts.map(({ title }) => title)).toEqual(['Post 1', 'Post 3', 'Post 11', 'Post 12', 'Post 14']);
});

test('comments keep their status, and pingbacks and private notes are skipped and counted', async () => {
  const summary = await imported(
    withComments(
      ...[1, 0, 'spam', 'trash'].map((approved, id) => wxrComment(id + 1, { approved })),
      ...['pingback', 'trackback', 'order_note'].map((type, id) => wxrComment(id + 5, { type })),
    ),
  );
  expect(summary).toMatchObject({
    read: 7,
    added: 4,
    skipped: 3,
    status: { visible: 1, pending: 1, spam: 1, deleted: 1 },
  });
});

test.each([
  ['one\ntwo\n\n2 * 3_a_ <em>b</em>', '<p>one<br />\ntwo</p>\n<p>2 * 3_a_ <em>b</em></p>'],
  [
    '(http://a.example/?b&amp;c).',
    '<p>(<a href="http://a.example/?b&amp;c" rel="nofollow ugc">http://a.example/?b&amp;c</a>).</p>',
  ],
  ['<code>http://a.example</code>', '<p><code>http://a.example</code></p>'],
  ['a<br>\nb', '<p>a<br />\nb</p>'],
  ['a\n<pre>x\n\ny</pre>\nb', '<p>a</p><pre tabindex="0">x\n\ny</pre><p>b</p>'],
  ['<ul>\n<li>a</li>\n<li>b</li>\n</ul>', '<ul><li>a</li><li>b</li></ul>'],
  ['<blockquote>a\n\nb</blockquote>c <3', '<blockquote><p>a</p>\n<p>b</p></blockquote><p>c &lt;3</p>'],
])('%j has the paragraphs, breaks and links that WordPress shows', async (content, html) => {
  await imported(withComments(wxrComment(1, { content: `<![CDATA[${content}]]>` })));
  expect(await storedComments()).toMatchObject([{ html }]);
});

test("the faults of real exports are mended, each with a warning, and commenters' emails and IPs are dropped", async () => {
  const xml = withComments(
    wxrComment(1, { content: '<![CDATA[a]]>b\x0c]]>', author_IP: '192.0.2.7', author_email: 'ann@example.com' }),
    wxrComment(2, { content: 'R&D <b>x</b>', parent: 1, date_gmt: '0000-00-00 00:00:00', date: '2020-05-02 12:00:00' }),
  );
  const { warnings } = await imported(`Warning: headers already sent\n${xml}\nDone.\n<!-- cached -->`, {
    timeZone: 'Europe/Paris',
  });
  expect(await parentsByText()).toEqual({ 'a]]>b': null, 'R&D <b>x</b>': 'a]]>b' });
  const comments = await storedComments();
  expect(comments[1]?.createdAt).toBe(Date.UTC(2020, 4, 2, 10));
  expect(JSON.stringify(comments)).not.toMatch(/192\.0|example\.com/);
  for (const fault of ['before the start', 'after the end', '“]]>”', 'control', 'bare “&”', 'GMT date']) {
    expect(warnings.join()).toContain(fault);
  }
});

test('entities that the file declares stay as text', async () => {
  const outside = fileWith('outside text', 'outside.txt');
  const doctype = `<!DOCTYPE rss [<!ENTITY far SYSTEM "file://${outside}"><!ENTITY a "ha"><!ENTITY b "&a;&a;">]>`;
  await imported(withComments(wxrComment(1, { content: '&far; &b;' })).replace('<rss', `${doctype}<rss`));
  expect(await storedComments()).toMatchObject([{ body: '<p>&far; &b;</p>' }]);
});

test("an item's id may be missing, or follow its comments", async () => {
  const late = `<item><title>Late</title>${wxrComment(1)}<wp:post_id>4</wp:post_id></item>`;
  await imported(wxr([late, wxrItem(5, [wxrComment(1)], { 'wp:post_id': undefined })]));
  expect(await storedPosts()).toMatchObject([
    { title: 'Late', commentCount: 1 },
    { title: 'Post 5', commentCount: 1 },
  ]);
});

test('a path is completed by the blog’s URL, and an author’s email is not published', async () => {
  const fields = { link: '/blog/tea', 'dc:creator': 'ann@example.com', 'content:encoded': '<a href="jam">Jam</a>' };
  await imported(wxr([wxrItem(1, [], fields)]));
  expect(await storedPosts()).toMatchObject([
    { url: 'https://blog.example.com/blog/tea', authorName: 'ann', html: expect.stringContaining('.com/blog/jam') },
  ]);
});

test('different posts with one id stay apart, and comments numbered 0 all come in', async () => {
  const tea = wxrItem(0, [wxrComment(0, { content: 'a' }), wxrComment(0, { content: 'b' })], { title: 'Tea' });
  const jam = (id: number) => wxrItem(0, [wxrComment(id)], { title: 'Jam' });
  const file = wxr([tea, jam(1), jam(2)]);
  expect(await imported(file)).toMatchObject({ added: 4, posts: [{ title: 'Tea' }, { title: 'Jam' }] });
  expect(await imported(file)).toMatchObject({ added: 0, existing: 4 });
});

test("a converter's words for no parent, approved and published are understood", async () => {
  const comments = ['None', 'null', '-1'].map((parent, index) => wxrComment(index + 1, { parent, approved: 'True' }));
  const file = wxr([wxrItem(1, comments, { 'wp:status': 'Published', title: 'On <em>green</em> tea' })]);
  expect(await imported(file)).toMatchObject({ status: { visible: 3 }, warnings: [] });
  expect(await storedPosts()).toMatchObject([{ status: 'published', title: 'On green tea' }]);
});
