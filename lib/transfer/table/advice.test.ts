// Each file here holds the same comments. Whoever does as its refusals say must end up with them.
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { fileWith, importedOnce, parentsByText, refusalOf, storedComments, storedPosts } from '@/test/transfer';
import { withFormLabels } from '../uploads/form-labels';
import { importFile } from '../import/import-file';

withEmptySite();

const COMMENTS = [
  { id: 1, page: 'one', above: [], text: 'a', name: 'Ann', site: 'https://ann.example/', number: '1' },
  { id: 2, page: 'one', above: [1], text: 'b', name: 'Bo', site: 'https://bo.example/about', number: '1.1' },
  { id: 3, page: 'one', above: [1, 2], text: 'c', name: 'Di', site: 'https://ann.example/', number: '1.1.1' },
  { id: 4, page: 'two', above: [], text: 'd', name: 'Ann', site: 'https://ann.example/', number: '1' },
  { id: 5, page: 'two', above: [], text: 'e', name: 'Cy', site: 'https://cy.example/blog', number: '2' },
  { id: 6, page: 'two', above: [5], text: 'f', name: 'Ed', site: 'https://ed.example/me', number: '2.1' },
].map((comment) => ({ ...comment, parent: comment.above.at(-1) ?? null, thread: comment.page === 'one' ? 70 : 80 }));
type Comment = (typeof COMMENTS)[number];

const rows = (write: (comment: Comment) => object) => COMMENTS.map((one) => ({ ...write(one), text: one.text }));
const csv = (write: (comment: Comment) => object) =>
  [Object.keys(rows(write)[0]), ...rows(write).map(Object.values)]
    .map((cells) => `${cells.map((cell) => `"${cell ?? ''}"`).join(';')}\n`)
    .join('');
const keyed = (keys: string[], write: (comment: Comment) => object) =>
  Object.fromEntries(keys.map((key, at) => [key, rows(write).slice(at * 3, at * 3 + 3)]));
const withSite = ({ name, site, above }: Comment) => ({ name, url: site, depth: above.length });

/** Takes all advice that has no condition, and that whose condition matches `isTrue`. Returns the map. */
async function follow(content: string | object, isTrue = /^$/) {
  const pairs: string[] = [];
  while (pairs.length < 10) {
    const result = await importFile(fileWith(content), { map: pairs.join(), dryRun: true });
    if (result.ok) return pairs.join();
    // The form's wording is read, so that the advice is known to survive in it.
    const [advice] = withFormLabels(result.message).split(/To leave|To put/);
    const offers = [...advice.matchAll(/“(\w+=[^”]*)”(?: if (.*?)(?=, or “|\.(?: |$)))?|(url=outer_key)/g)];
    const taken = offers.filter(([, , condition]) => !condition || isTrue.test(condition));
    expect(taken, result.message).not.toEqual([]);
    pairs.push(...taken.map(([, quoted, , bare]) => quoted ?? bare));
  }
  throw new Error(`The advice goes round in circles: ${pairs}`);
}

async function textsByPage() {
  const comments = await storedComments();
  return (await storedPosts()).map(({ id }) => comments.flatMap((one) => (one.postId === id ? one.body : [])).join(''));
}

test.each<[string, string | object, RegExp?, (string | null)[]?]>([
  ["paths as keys, and authors' sites", keyed(['/one', '/two'], withSite), undefined, ['/one', '/two']],
  ['slugs as keys, and authors’ sites', keyed(['one', 'two'], withSite), undefined, ['one', 'two']],
  ['keys that are also names of columns', keyed(['/text/', '/data/'], withSite), undefined, ['/text/', '/data/']],
  ['slugs that are also names of columns', keyed(['message', 'id'], withSite), undefined, ['message', 'id']],
  [
    'URLs as keys, inside wrappers',
    { meta: { version: 2 }, pages: keyed(['https://a.example/1', 'https://a.example/2'], withSite), tags: [] },
    undefined,
    ['https://a.example/1', 'https://a.example/2'],
  ],
  [
    'slugs inside a wrapper',
    { meta: { version: 2 }, pages: keyed(['one', 'two'], withSite) },
    undefined,
    ['one', 'two'],
  ],
  [
    'paths as the keys of objects that have ids',
    Object.fromEntries(
      Object.entries(keyed(['/1', '/2'], withSite)).map(([key, comments], id) => [key, { id, comments }]),
    ),
    undefined,
    ['/1', '/2'],
  ],
  [
    "paths as keys, and authors' sites under link",
    keyed(['/one', '/two'], ({ id, parent, site }) => ({ id, parent, link: site })),
    undefined,
    ['/one', '/two'],
  ],
  [
    'threads beside posts that have ancestors',
    {
      threads: [70, 80].map((id) => ({ thread_id: id, title: `T${id}`, url: `https://a.example/${id}` })),
      posts: rows(({ id, thread, above }) => ({ post_id: id, thread_id: thread, parents: above })),
    },
    undefined,
    ['https://a.example/70', 'https://a.example/80'],
  ],
  [
    'post_id, topic_id and a parent',
    csv((c) => ({ post_id: c.id, topic_id: c.thread, forum_id: 2, parent: c.parent })),
  ],
  [
    'post_id, thread_id and a depth',
    csv((c) => ({ post_id: c.id, thread_id: c.thread, depth: c.above.length })),
    /own id/,
  ],
  ['post_id, a title and a depth', csv((c) => ({ post_id: c.id, topic: c.page, depth: c.above.length })), /own id/],
  ['pid as the id', csv((c) => ({ pid: c.id, tid: c.thread, replyto: c.parent ?? 0 }))],
  ['pid as the id, and a depth', csv((c) => ({ pid: c.id, tid: c.thread, outline: c.number })), /own id/],
  [
    'parents that are numbers within a topic',
    rows(({ id, thread, parent }) => {
      const within = (number: number | null) => number && ((number - 1) % 3) + 1;
      return { id, topic_id: thread, post_number: within(id), reply_to_post_number: within(parent) };
    }),
  ],
  [
    'an id under an unusual name, and a link for each comment',
    rows((c) => ({
      short_id: `k${c.id}`,
      parent_comment: c.parent && `k${c.parent}`,
      link: `/c/${c.id}`,
      slug: c.page,
    })),
  ],
  [
    'a thread_id that is the top of a branch',
    csv((c) => ({ id: c.id, object_pk: c.thread, thread_id: c.above[0] ?? c.id, parent_id: c.parent })),
    /“object_pk” names/,
  ],
  [
    'a list of objects that each have one key',
    Object.entries(keyed(['one', 'two'], withSite)).map(([key, list]) => ({ [key]: list })),
    undefined,
    ['one', 'two'],
  ],
  [
    'paths inside a wrapper, beside users',
    { users: { u1: { name: 'Ann' } }, pages: keyed(['/one', '/two'], withSite) },
    undefined,
    ['/one', '/two'],
  ],
  [
    'one path on two sites',
    { 'a.example': { '/p': rows(withSite).slice(0, 3) }, 'b.example': { '/p': rows(withSite).slice(3) } },
    undefined,
    ['https://a.example/p', 'https://b.example/p'],
  ],
  [
    'paths as the keys of objects that have pingbacks too',
    Object.fromEntries(
      Object.entries(keyed(['/1', '/2'], withSite)).map(([key, comments]) => [
        key,
        { comments, pings: [{ text: 'x' }] },
      ]),
    ),
    undefined,
    ['/1', '/2'],
  ],
  [
    'ids that count from 1 on each page',
    csv((c) => ({ id: ((c.id - 1) % 3) + 1, parent: c.parent && ((c.parent - 1) % 3) + 1, slug: c.page })),
  ],
  ['a parent and a root', csv((c) => ({ id: c.id, post_id: c.thread, answers_to: c.parent, root_id: c.above[0] }))],
  [
    'a parent and the name of its author',
    csv((c) => ({ id: c.id, post_id: c.thread, answers_to: c.parent, parent_name: c.parent && 'Ann' })),
  ],
  ['a path of ids', csv((c) => ({ id: c.id, post_id: c.thread, path: [0, ...c.above, c.id].join('.') }))],
  ['a path of ids, and a slug', csv((c) => ({ id: c.id, path: [...c.above, c.id].join('/'), slug: c.page }))],
  ['outline numbers beside ids', csv((c) => ({ id: c.id, post_id: c.thread, path: c.number }))],
  [
    'outline numbers as ids',
    csv((c) => ({ comment_id: c.number.replaceAll('.', '_'), post_id: c.thread })),
    /numbers the rows/,
  ],
  [
    'two columns that may be the page',
    csv((c) => ({ id: c.id, parent: c.parent, slug: c.page, resource: 'blog' })),
    /“slug” names the page/,
  ],
  [
    'slugs as keys, and authors’ profiles on one site',
    keyed(['one', 'two'], (c) => ({
      ...withSite(c),
      url: `https://a.example/u/${c.name.length}${c.name.at(1)}${c.id}`,
    })),
    undefined,
    ['one', 'two'],
  ],
  [
    'a slug, and a site that two authors give',
    csv((c) => ({ ...withSite(c), slug: c.page })),
    /“slug” names the page/,
    ['one', 'two'],
  ],
  [
    'paths as keys, and threads that count from 1 on each page',
    keyed(['/one', '/two'], (c) => ({ id: c.id, parent: c.parent, thread_id: c.number[0] })),
    undefined,
    ['/one', '/two'],
  ],
  [
    'a post_id that counts from 1 in each thread',
    csv((c) => ({ post_id: ((c.id - 1) % 3) + 1, topic_id: c.thread, parent: c.parent && ((c.parent - 1) % 3) + 1 })),
    /own id/,
  ],
  ['a discussion', csv((c) => ({ id: c.id, discussion: c.thread, parent: c.parent ?? 0 }))],
  ['outline numbers under "thread"', csv((c) => ({ cid: c.id, nid: c.thread, thread: `${c.number}/` }))],
  [
    'a parent_id that is the page, and another parent',
    csv((c) => ({ id: c.id, ParentID: c.page === 'one' ? 2 : 9, ParentCommentID: c.parent ?? 0 })),
    /“ParentID” names the page/,
  ],
  [
    'an empty parent_id, and a path',
    csv((c) => ({ id: c.id, post_id: c.thread, parent_id: '', path: [...c.above, c.id].join('/') })),
    /“path” names the comment/,
  ],
  [
    'pages of two types that have one id',
    csv((c) => ({ id: c.id, parent: c.parent, object_pk: 1, content_type_id: c.thread })),
    /different types/,
  ],
  [
    'rows under "comment"',
    COMMENTS.map(({ id, text, above, thread }) => ({
      comment: { id, content: text, post_id: thread, path: [0, ...above, id].join('.') },
    })),
  ],
])('the advice for %s gives the right tree and pages', async (_name, content, isTrue, pages) => {
  const map = await follow(content, isTrue);
  expect(map).not.toBe('');
  await importedOnce(content, { map });
  expect(await parentsByText()).toEqual({ a: null, b: 'a', c: 'b', d: null, e: null, f: 'e' });
  expect(await textsByPage()).toEqual(['abc', 'def']);
  if (pages) expect((await storedPosts()).map(({ url, embedKey }) => url ?? embedKey)).toEqual(pages);
});

test.each([
  ['is_moderated', 'true', 'false', /removed/, 'deleted'],
  ['is_moderated', 'true', 'false', /waiting/, 'pending'],
  ['is_moderated', 'false', 'true', /shown/, 'pending'],
  ['invisible', '1', '0', /removed/, 'deleted'],
  ['not_spam', 'no', 'yes', /shown/, 'pending'],
  ['approved_at', '', '2024-01-01', /shown/, 'pending'],
  ['visible', '', 'x', /shown/, 'pending'],
  ['removed', 'yes', 'no', undefined, 'deleted'],
  ['spam_state', 'spam', 'ok', /words/, 'spam'],
])(
  'the advice for %s hides %j and shows %j, and what other columns hide stays so',
  async (name, hides, shows, isTrue, status) => {
    const content = `body,status,is_deleted,${name}\na,ok,0,${hides}\nb,ok,0,${shows}\nc,ok,1,${shows}\nd,spam,0,${shows}\n`;
    await importedOnce(content, { map: await follow(content, isTrue) });
    expect((await storedComments()).map((comment) => comment.status)).toEqual([status, 'visible', 'deleted', 'spam']);
  },
);

test('a column that is left out as advised is not asked about again', async () => {
  const content = 'short_id,parent,body\nk1,,a\nk2,k1,b\n';
  expect(await refusalOf(content)).toMatch(/“id=short_id”.*“skip=short_id”/);
  expect((await importedOnce(content, { map: 'skip=short_id' })).warnings.join()).toContain('A parent is missing');
});

const [A, B, C] = ['a', 'b', 'c'].map((text) => ({ text }));
const on = (post_id: number, ...list: object[]) => list.map((row) => ({ ...row, post_id }));

test.each<[string, string | object, RegExp]>([
  ['lists named after states', { approved: [...on(1, A), ...on(2, C)], spam_comments: on(1, B) }, /their state/],
  ['such lists under pages', { '/1/': { approved: [A], spam: [B] }, '/2/': { approved: [C] } }, /their state/],
  ['pages under such lists', { approved: { '/1/': [A], '/2/': [C] }, pending: { '/1/': [B] } }, /their state/],
  ['a blank beside a yes', 'post_id,text,approved\n1,a,yes\n1,b,\n2,c,yes\n', /only a yes/],
  [
    'a missing key beside a yes',
    [...on(1, { ...A, approved: true }, B), ...on(2, { ...C, approved: true })],
    /only a yes/,
  ],
  ['a blank beside a yes and a no', 'post_id,text,visible\n1,a,1\n1,b,\n2,c,1\n2,d,0\n', /shown/],
  ['who deleted it', 'post_id,text,deleted_by\n1,a,\n1,b,7\n2,c,\n', /was removed/],
  ['why it is hidden', 'post_id,text,hidden_reason\n1,a,\n1,b,abuse\n2,c,\n', /was removed/],
  ['user_deleted', 'post_id,text,user_deleted\n1,a,f\n1,b,t\n2,c,f\n', /was removed/],
  ['a flag inside an object', [...on(1, A, { ...B, meta: { deleted: true } }), ...on(2, C)], /^$/],
  ['a flag added to a known program’s table', 'link_id,parent_id,body,is_hidden\n1,,a,0\n1,,b,1\n2,,c,0\n', /^$/],
])('the advice for %s hides the right comment, on the right page', async (_name, content, isTrue) => {
  await importedOnce(content, { map: await follow(content, isTrue) });
  const shown = (await storedComments()).filter(({ status }) => status === 'visible');
  expect(shown.map(({ body }) => body).sort()).toEqual(['a', 'c']);
  expect((await textsByPage()).map((texts) => texts.replace('d', ''))).toEqual(['ab', 'c']);
});

test('a key can be a state as outer_key too, and a page may be called spam', async () => {
  const states = await importFile(fileWith({ approved: [A], spam: [B] }), { map: 'status=outer_key', dryRun: true });
  expect(states).toMatchObject({ value: { status: { visible: 1, spam: 1 } } });
  expect(await follow({ eggs: [A], spam: [B] })).toBe('url=outer_key');
});

test.each([
  [
    'a blank beside a yes and a no',
    'text,approved\na,1\nb,0\nc,\n',
    /no “approved”, the first at line 4.*“shown=approved”/,
  ],
  ['a type', 'text,type\na,comment\nb,pingback\nc,spam\n', /type was not read.*“pingback”.*“spam”/],
  ['a second parent', 'id,parent_id,reply_to_id,text\n1,,,a\n2,1,,b\n3,1,2,c\n', /“reply_to_id” names other parents/],
  ['a page under an unknown name', 'id,blog,text\n1,4,a\n2,5,b\n', /“blog”.*None was recognised as.*post_id/],
  ['the only key', { 'my-first-post': [A] }, /key above some rows was not imported.*“my-first-post”/],
])('%s is reported', async (_name, content, warning) => {
  expect((await importedOnce(content)).warnings.join()).toMatch(warning);
});

test('a root, or a member’s id, beside the parent is no second parent', async () => {
  const content = csv((c) => ({
    id: c.id,
    post_id: c.thread,
    parent: c.parent,
    root_id: c.above[0],
    reply_to_uid: c.parent && 2,
  }));
  expect((await importedOnce(content)).warnings.join()).not.toContain('other parents');
});

test('a url that is the page stays so under keys that are none, and a post_id that rows share is the page', async () => {
  const byYear = keyed(['2023', '2024'], ({ id, name }) => ({ name, url: `https://a.example/${id % 2}` }));
  expect(await follow(byYear)).toBe('');
  expect(await follow(csv(({ thread }) => ({ post_id: thread, topic_id: 3 })))).toBe('');
});

test('a page’s type is asked about only once two types share an id', async () => {
  const content = 'commentable_type,commentable_id,text\nArticle,1,a\nVideo,2,b\nVideo,2,c\n';
  expect(await follow(content)).toBe('post_id=commentable_id');
  const map = await follow(`${content}Video,1,d\n`, /different types/);
  await importedOnce(`${content}Video,1,d\n`, { map });
  expect(await textsByPage()).toEqual(['a', 'bc', 'd']);
});
