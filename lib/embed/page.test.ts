import { beforeEach, expect, test } from 'vitest';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { imported, storedPosts, wxr, wxrComment, wxrItem } from '@/test/transfer';
import { judge } from '../moderation/judge';
import { loadPosts } from '../posts/list';
import { search } from '../search/search';
import { changeSettings } from '../site/change-settings';
import { loadSettings } from '../core/settings/settings';
import { commentOnArticle, findThreadOf } from './page';
import { loadRecentComments } from './recent';
import { rekeyArticles } from './rekey';

withEmptySite();
beforeEach(() => setSettings({ embedOrigins: ['https://blog.example.com'] }));

const article = (path: string, key = '') => ({
  url: new URL(path, 'https://blog.example.com').href,
  key,
  title: 'An article',
});
const threadOf = async (path: string, key?: string) => ok(await findThreadOf(article(path, key)))?.id;

test('imported comments are found under their old article, however its URL is spelt', async () => {
  await imported(wxr([wxrItem(1, [wxrComment(1)], { link: 'http://www.blog.example.com/old/' })]));
  expect(ok(await findThreadOf(article('/old?utm_source=feed#top')))).toEqual({ id: 1, commentCount: 1 });
});

test('looking creates no post, nor does a refused comment, and simultaneous first comments create one', async () => {
  const [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  expect(await threadOf('/new')).toBeUndefined();
  expect(await commentOnArticle(ann, article('/new'), { body: ' ' })).toEqual(refusal('invalid'));
  expect(await commentOnArticle(ann, article('https://other.example/new'), { body: 'x' })).toEqual(
    refusal('forbidden'),
  );
  expect(await storedPosts()).toEqual([]);
  await Promise.all([ann, bob].map((member) => commentOnArticle(member, article('/new'), { body: 'first' })));
  expect(await storedPosts()).toMatchObject([{ title: 'An article', commentCount: 2, authorId: null }]);
});

test('a key follows an article to a new URL and tells threads on one page apart', async () => {
  const { postId } = ok(await commentOnArticle(await addMember('Ann'), article('/a', 'one'), { body: 'x' }));
  expect([await threadOf('/moved', 'one'), await threadOf('/a'), await threadOf('/a', 'two')]).toEqual([
    postId,
    postId,
    undefined,
  ]);
});

test('an article whose post is a draft or deleted takes no comments', async () => {
  await seedPost(undefined, { status: 'deleted', urlKey: 'blog.example.com/gone' });
  expect(await commentOnArticle(await addMember('Ann'), article('/gone'), { body: 'x' })).toEqual(
    refusal('not-found', 'closed'),
  );
});

test('only plain origins can be listed', async () => {
  const admin = await addMember('Boss', 'admin');
  for (const origin of ['*', 'https://*.example.com', 'https://a.example/path', 'https://a;b', 'blog.example.com']) {
    expect(await changeSettings(admin, { embedOrigins: [origin] })).toEqual(refusal('invalid', 'not an origin'));
  }
  ok(await changeSettings(admin, { embedOrigins: ['HTTPS://Blog.Example:443/'] }));
  expect((await loadSettings()).embedOrigins).toEqual(['https://blog.example']);
});

test('a title is checked with the comment that brings it, and is listed only while a comment is visible', async () => {
  await setSettings({ heldWords: ['casino'] });
  const spam = { ...article('/made-up'), title: 'Best casino' };
  expect(ok(await commentOnArticle(await addMember('Ann'), spam, { body: 'harmless' })).isPending).toBe(true);
  expect([(await loadPosts(null, { page: 1 })).items, (await search('casino', 1)).items]).toEqual([[], []]);
  ok(await judge(await addMember('Mod', 'moderator'), { commentIds: [1] }, 'approve'));
  expect((await loadPosts(null, { page: 1 })).items).toHaveLength(1);
});

test.each([
  ['/app/#/beta?id=part-2', '/app/#/beta', true],
  ['/c%2B%2B/a%281%29', '/c++/a(1)', true],
  ['http://www.blog.example.com/a', '/a', true],
  ['/app/#/item?id=1', '/app/#/item?id=2', false],
  ['/a%2Fb', '/a/b', false],
])('%s and %s are one thread: %s', async (one, other, isSame) => {
  const { postId } = ok(await commentOnArticle(await addMember('Ann'), article(one), { body: 'x' }));
  expect([await threadOf(one), await threadOf(other)]).toEqual([postId, isSame ? postId : undefined]);
});

test('threads that were stored under two spellings are both still found, and a lone one is found by any', async () => {
  const stored = (path: string) => seedPost(undefined, { urlKey: `blog.example.com${path}` });
  const ids = [await stored('/c%2B%2B'), await stored('/c++'), await stored('/a%281%29')];
  await rekeyArticles();
  expect([await threadOf('/c%2B%2B'), await threadOf('/c++'), await threadOf('/a(1)')]).toEqual(ids);
});

test('recent comments are the visible ones of one listed site', async () => {
  await setSettings({
    embedOrigins: ['https://blog.example.com', 'https://blog.example.com.au'],
    heldWords: ['casino'],
  });
  const ann = await addMember('Ann');
  for (const [path, body] of [
    ['/a', 'one'],
    ['/', 'two'],
    ['/a', 'three'],
    ['/a', 'casino'],
    ['https://blog.example.com.au/a', 'far'],
  ]) {
    ok(await commentOnArticle(ann, article(path), { body }));
  }
  expect(await loadRecentComments('https://blog.example.com', 2)).toMatchObject([
    { excerpt: 'three', url: 'https://blog.example.com/a#thicket-c3' },
    { excerpt: 'two' },
  ]);
  expect(await loadRecentComments('https://other.example', 2)).toBeUndefined();
});
