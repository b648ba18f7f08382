import { readFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { beforeEach, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { postTags } from '@/db/schema';
import { tagsOfPost } from '@/db/queries/posts/tags';
import { publicWords } from '@/test/public-words';
import { seedComment, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, refusal, withEmptySite } from '@/test/site';
import { imported, scratchPath, storedPosts, wxr, wxrItem } from '@/test/transfer';
import { deleteAccount } from '@/lib/accounts/delete-account';
import { exportSite } from '@/lib/transfer/export/export-site';
import { setPostPinned } from '@/lib/moderation/lock-and-pin';
import { changeTag, retagPost } from '@/lib/moderation/tags';
import { undo } from '@/lib/moderation/undo';
import { deletePost } from '../delete';
import { loadFrontPage, loadPosts } from '../list';
import { createPost, editPost } from '../write';
import { findFaults } from '@/lib/site/check';
import { tagFeed } from '@/lib/site/feeds';
import { findTag, loadTags } from './list';
import { tagName } from './names';

withEmptySite();

let ann, moderator;
let posts = 0;
beforeEach(async () => {
  await setSettings({ commentsPerMinute: 1_000 });
  [ann, moderator] = [await addMember('Ann'), await addMember('Mod', 'moderator')];
});

const attemptPost = (tags: string, more = {}) => createPost(ann, { title: `Post ${++posts}`, body: '', tags, ...more });
const post = async (tags: string, more = {}) => ok(await attemptPost(tags, more));
const tagsOf = (...ids: number[]) => Promise.all(ids.map(async (id) => (await tagsOfPost(reader(), id)).join()));
const publicTags = async () => (await loadTags(1)).items.map(({ name, postCount }) => `${name} ${postCount}`);

test.each([
  [' Release  Notes ', 'release-notes'],
  ['#Ｃ++', 'c++'],
  ['C#', 'c#'],
  ['TCP/IP', 'tcp-ip'],
  ['ÉTÉ\u202e', 'été'],
  ['未分類', '未分類'],
  ['..', ''],
])('%j is the tag %j, and stays so', (typed, name) => {
  expect([tagName(typed), tagName(name)]).toEqual([name, name]);
});

test('tags are separated, merged and bounded, and a refusal names the field', async () => {
  expect(await tagsOf(await post('B, a,, b;c #d'))).toEqual(['a,b,c,d']);
  for (const [typed, words] of [
    ['a, ..', 'needs a letter'],
    ['x'.repeat(41), '40 characters'],
    ['abcdefghijk'.split('').join(), '10 tags'],
    ['a,'.repeat(1e6), '10 tags'],
  ])
    expect(await attemptPost(typed)).toMatchObject({ field: 'tags', message: expect.stringContaining(words) });
});

test('an edit changes the tags, and one from a form without the field keeps them', async () => {
  const id = await post('old');
  ok(await editPost(ann, id, { title: 'Same', body: '', revision: 0 }));
  expect(await tagsOf(id)).toEqual(['old']);
  ok(await editPost(ann, id, { title: 'Same', body: '', revision: 1, tags: 'new' }));
  expect(await publicTags()).toEqual(['new 1']);
});

test('the tags of a draft, of a held post and of a deleted one are nowhere public, and erasing removes them', async () => {
  await setSettings({ heldWords: ['casino'] });
  const [draft, held, deleted] = [
    await post('zqdraft', { isDraft: true }),
    await post('zq casino'),
    await post('zqgone'),
  ];
  await seedComment(deleted, null, moderator, 'This keeps the thread');
  ok(await setPostPinned(moderator, deleted, true));
  expect(await publicWords(deleted)).toContain('zqgone');
  ok(await deletePost(ann, deleted));
  for (const id of [draft, held, deleted]) expect(await publicWords(id)).not.toContain('zq');
  expect([await publicTags(), await findTag('zqdraft'), await tagFeed('zq-casino')]).toEqual([
    [],
    undefined,
    undefined,
  ]);
  ok(await deleteAccount(ann, '', 'ip'));
  expect([await reader().select().from(postTags), await findFaults()]).toEqual([[], []]);
});

test('a tag’s feed is well-formed, and has only its posts', async () => {
  await post('r&d, <b>"x', { title: 'Tagged' });
  await post('other');
  const { document } = new JSDOM(await tagFeed('R&D'), { contentType: 'text/xml' }).window;
  const texts = (selector: string) =>
    [...document.querySelectorAll(selector)].map((node) => node.getAttribute('term') ?? node.textContent);
  expect([texts('entry > title'), texts('category')]).toEqual([['Tagged'], ['r&d']]);
});

test('a merge keeps the old name leading to the new, and its undo gives each post what it had', async () => {
  const ids = [await post('js'), await post('js, javascript'), await post('javascript')];
  const merge = ok(await changeTag(moderator, 'JS', 'javascript'));
  expect(merge).toMatchObject({ isMerge: true, posts: 2 });
  expect([await publicTags(), await findTag('js')]).toEqual([['javascript 3'], 'javascript']);
  expect(ok(await changeTag(moderator, 'js', 'javascript')).entryId).toBeUndefined();
  const later = await post('js');
  const rename = ok(await changeTag(moderator, 'javascript', 'ecmascript'));
  expect(await findTag('js')).toBe('ecmascript');
  expect(await undo(moderator, merge.entryId)).toEqual(refusal('conflict', 'renamed again'));
  for (const { entryId } of [rename, merge]) ok(await undo(moderator, entryId));
  expect(await tagsOf(...ids, later)).toEqual(['js', 'javascript,js', 'javascript', 'javascript']);
  expect([await findTag('js'), await findTag('ecmascript'), await findFaults()]).toEqual(['js', undefined, []]);
});

test('a tag can get its earlier name back, be removed, and be replaced on one post, each undoably', async () => {
  const id = await post('one');
  const steps = [ok(await changeTag(moderator, 'one', 'two')), ok(await changeTag(moderator, 'two', 'one'))];
  expect([await findTag('one'), await findTag('two')]).toEqual(['one', 'one']);
  steps.push(ok(await changeTag(moderator, 'one', null)), ok(await retagPost(moderator, id, 'three')));
  const seen = [];
  for (const { entryId } of steps.reverse()) {
    ok(await undo(moderator, entryId));
    seen.push(...(await tagsOf(id)));
  }
  expect([seen, await findFaults()]).toEqual([['', 'one', 'two', 'one'], []]);
  expect(await changeTag(moderator, 'one', 'a, b')).toEqual(refusal('invalid', 'one name'));
});

test('`check` finds a tag that is stored under its old name', async () => {
  const postId = await post('old');
  ok(await changeTag(moderator, 'old', 'new'));
  await transaction(async (tx) => void (await tx.insert(postTags).values({ postId, tag: 'old' })));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining('“old”') }]);
});

test('pinned posts lead the first page in every order, once, and leave the feed’s order alone', async () => {
  const ids = [];
  for (let index = 0; index < 30; index++) ids.push(await post(''));
  const idsOn = async (page: Promise<{ items: { id: number }[] }>) => (await page).items.map(({ id }) => id);
  const { entryId } = ok(await setPostPinned(moderator, ids[0], true));
  for (const order of ['new', 'active', 'discussed'] as const) {
    const all = [...(await idsOn(loadFrontPage(null, order, 1))), ...(await idsOn(loadFrontPage(null, order, 2)))];
    expect(all).toEqual([ids[0], ...ids.slice(1).reverse()]);
  }
  expect((await idsOn(loadPosts(null, { page: 1 })))[0]).toBe(ids[29]);
  ok(await undo(moderator, entryId));
  expect((await idsOn(loadFrontPage(null, 'new', 1)))[0]).toBe(ids[29]);
  for (const id of ids.slice(0, 10)) ok(await setPostPinned(moderator, id, true));
  expect(await setPostPinned(moderator, ids[10], true)).toEqual(refusal('conflict', '10 pinned'));
});

test('WordPress’s categories and tags import, its menus and formats do not, and many survive an edit', async () => {
  const term = (domain: string, name: string) => `<category domain="${domain}"><![CDATA[${name}]]></category>`;
  const many = Array.from({ length: 15 }, (_, index) => term('post_tag', `t${index}`));
  const mixed = [term('category', 'Q &amp; A'), term('post_tag', 'Hello, World'), '<category>Old</category>'];
  await imported(
    wxr([wxrItem(1, [...mixed, term('nav_menu', 'Menu'), term('post_format', 'Aside')]), wxrItem(2, many), wxrItem(3)]),
  );
  const [first, second, third] = (await storedPosts()).map(({ id }) => id);
  expect(await tagsOf(first, third)).toEqual(['hello-world,old,q-&-a', '']);
  const [tags] = await tagsOf(second);
  ok(await editPost(await addMember('Boss', 'admin'), second, { title: 'Edited', body: '', revision: 0, tags }));
  expect(tags.split(',')).toHaveLength(15);
});

test('an export brings its tags into a site that has posts already', async () => {
  await post('one, two');
  ok(await exportSite(scratchPath('site.jsonl')));
  const file = readFileSync(scratchPath('site.jsonl'));
  await discardSite();
  await openEmptySite();
  ann = await addMember('Ann');
  await post('own');
  await imported(file);
  expect(await publicTags()).toEqual(['own 1', 'one 1', 'two 1']);
});
