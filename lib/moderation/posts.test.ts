// Posts go through the same checks, queue and log as comments.
import { beforeEach, expect, test } from 'vitest';
import { publicWords } from '@/test/public-words';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { storedPosts } from '@/test/transfer';
import { editComment } from '../comments/edit';
import { postComment } from '../comments/reply';
import { commentOnArticle } from '../embed/page';
import { loadInbox } from '../accounts/inbox';
import { loadPostDetails } from '../posts/find';
import { loadPosts } from '../posts/list';
import { createPost, editPost } from '../posts/write';
import { findFaults } from '../site/check';
import { flagPost } from './flag';
import { judge } from './judge';
import { banMember } from './members/members';
import { moveSubtree } from './move';
import { loadOverview } from './overview';
import { countWaiting, loadQueue } from './review';
import { undo } from './undo';

withEmptySite();

let ann, bob, moderator;
beforeEach(async () => {
  [ann, bob, moderator] = [await addMember('Ann'), await addMember('Bob'), await addMember('Mod', 'moderator')];
  await setSettings({ heldWords: ['casino'], embedOrigins: ['https://blog.example'] });
});

const LINKS = [1, 2, 3, 4, 5].map((number) => `https://example.com/${number}`).join(' ');
const titles = async () => (await loadPosts(null, { page: 1 })).items.map(({ title }) => title);
const queued = async () => ok(await loadQueue(moderator, 1)).posts;
const heldPost = async () => ok(await createPost(ann, { title: 'Best casino', body: '' }));

test.each([
  ['a held word in its title', {}, { title: 'Zq casino' }, 'Contains “casino”'],
  ['a held word in its text', {}, { body: 'a ca**si**no' }, 'Contains “casino”'],
  ['five links from a new member', {}, { body: LINKS }, '5 links'],
  ['the hidden field filled in', {}, { honeypot: 'x' }, 'do not see'],
  ['pre-moderation of all', { premoderation: 'all' }, {}, 'pre-moderated'],
  ['pre-moderation of newcomers', { premoderation: 'first' }, {}, 'first post'],
])('a post with %s waits in the queue, and is nowhere else', async (_name, settings, post, reason) => {
  await setSettings(settings);
  const id = ok(await createPost(ann, { title: 'Zq', body: 'text', ...post }));
  expect(await publicWords(id, 'zq')).not.toMatch(new RegExp(`zq|/posts/${id}`, 'i'));
  expect(await queued()).toMatchObject([{ id, author: 'Ann', holdReason: expect.stringContaining(reason) }]);
  expect([ok(await loadOverview(moderator)), await countWaiting(moderator)]).toMatchObject([
    { posts: 0, pending: 1 },
    1,
  ]);

  ok(await judge(moderator, { postIds: [id] }, 'approve'));
  expect(await publicWords(id, 'zq')).toMatch(/zq/i);
  expect([await queued(), await findFaults()]).toEqual([[], []]);
});

test('the same text in a second post is held, a resent held post is stored once, and a moderator’s is not checked', async () => {
  const body = 'The same long sentence, pasted into many posts.';
  for (const title of ['One', 'Two', 'Two']) ok(await createPost(ann, { title, body }));
  ok(await createPost(moderator, { title: 'casino', body }));
  expect([await titles(), await queued()]).toMatchObject([['casino', 'One'], [{ title: 'Two' }]]);
});

test('a held post is for its author and the moderators alone, and takes no comments', async () => {
  const id = await heldPost();
  const seen = await Promise.all([ann, moderator, bob].map((viewer) => loadPostDetails(viewer, id)));
  expect(seen.map((post) => post?.title)).toEqual(['Best casino', 'Best casino', undefined]);
  expect(JSON.stringify(seen[0])).not.toContain('Contains');
  expect(await postComment(moderator, { postId: id, body: 'x' })).toEqual(refusal('forbidden', 'approved'));
  const elsewhere = await seedComment(await seedPost(), null, bob, 'text');
  expect(await moveSubtree(moderator, elsewhere, { postId: id })).toEqual(refusal('invalid', 'not public'));
});

test('an edit and the publishing of a draft are checked, and a harmless edit does not release a held post', async () => {
  const [edited, draft] = [
    await seedPost(ann),
    ok(await createPost(ann, { title: 'casino', body: '', isDraft: true })),
  ];
  expect(await queued()).toEqual([]);
  ok(await editPost(ann, edited, { title: 'A casino', body: '', revision: 0 }));
  ok(await editPost(ann, draft, { title: 'casino', body: '', revision: 0 }));
  ok(await editPost(ann, edited, { title: 'Harmless', body: '', revision: 1 }));
  expect([await titles(), (await queued()).map(({ title }) => title)]).toEqual([[], ['Harmless', 'casino']]);
});

test('pre-moderation of newcomers ends with their first approved post', async () => {
  await setSettings({ premoderation: 'first' });
  ok(await judge(moderator, { postIds: [ok(await createPost(ann, { title: 'One', body: '' }))] }, 'approve'));
  ok(await createPost(ann, { title: 'Two', body: '' }));
  expect(await titles()).toEqual(['Two', 'One']);
});

test('authors are told of an approval until it is undone, which spares the comments written meanwhile', async () => {
  const id = await heldPost();
  const comment = ok(await postComment(ann, { postId: await seedPost(), body: 'casino' })).id;
  const { entryId, ...counts } = ok(await judge(moderator, { postIds: [id], commentIds: [comment] }, 'approve'));
  expect([counts, (await loadInbox(ann, 1)).items]).toMatchObject([
    { count: 1, posts: 1 },
    [{ kind: 'approval', decision: { ownComments: 1, ownPosts: 1 } }],
  ]);
  ok(await postComment(bob, { postId: id, body: 'a remark' }));

  ok(await undo(moderator, entryId));
  expect((await loadInbox(ann, 1)).items.map(({ kind }) => kind)).toEqual(['reply']);
  expect(await publicWords(id, 'remark')).toMatch(/^(?!.*casino).*a remark/);
  expect([await countWaiting(moderator), await findFaults()]).toEqual([2, []]);
});

test.each(['spam', 'delete'] as const)(
  'the verdict %s removes a held post, tells its author, and is undone',
  async (verdict) => {
    const id = await heldPost();
    const { entryId } = ok(await judge(moderator, { postIds: [id] }, verdict, 'advert'));
    expect([await queued(), await loadPostDetails(ann, id), (await loadInbox(ann, 1)).items]).toMatchObject([
      [],
      undefined,
      [{ kind: 'removal', postTitle: 'Best casino', decision: { ownPosts: 1, reason: 'advert' } }],
    ]);
    ok(await undo(moderator, entryId));
    expect([await titles(), await queued()]).toMatchObject([[], [{ id }]]);
  },
);

test('a flagged post stays public, and waits until a moderator keeps it', async () => {
  const id = await seedPost(ann);
  expect(await flagPost(bob, id, ' ')).toEqual(refusal('invalid', 'reason'));
  for (const reason of ['rude', 'again']) ok(await flagPost(bob, id, reason));
  expect([await titles(), await queued()]).toMatchObject([
    ['A test post'],
    [{ flags: [{ member: 'Bob', reason: 'rude' }] }],
  ]);
  const { entryId } = ok(await judge(moderator, { postIds: [id] }, 'approve'));
  expect([await countWaiting(moderator), (await loadInbox(ann, 1)).items]).toEqual([0, []]);
  ok(await undo(moderator, entryId));
  expect([await countWaiting(moderator), await titles()]).toEqual([1, ['A test post']]);
});

test('an approval is refused if the text has changed since the moderator read it', async () => {
  const post = await heldPost();
  const comment = ok(await postComment(ann, { postId: await seedPost(), body: 'casino' })).id;
  ok(await editPost(ann, post, { title: 'Swapped', body: '', revision: 0 }));
  ok(await editComment(ann, comment, { body: 'Swapped', revision: 0 }));
  for (const subjects of [{ postIds: [post] }, { commentIds: [comment] }]) {
    const asRead = (revision: number) => judge(moderator, { ...subjects, revisionRead: () => revision }, 'approve');
    expect(await asRead(0)).toEqual(refusal('conflict', 'changed since'));
    ok(await asRead(1));
  }
  expect(await countWaiting(moderator)).toBe(0);
});

const ARTICLE = { url: 'https://blog.example/a', key: '', title: 'Best casino' };

test('an article’s held title stays hidden through later comments, and outlasts the comment that brought it', async () => {
  const { id, postId } = ok(await commentOnArticle(ann, ARTICLE, { body: 'harmless' }));
  expect(ok(await commentOnArticle(bob, ARTICLE, { body: 'a remark' })).isPending).toBe(false);
  ok(await judge(moderator, { commentIds: [id] }, 'spam'));
  expect(await publicWords(postId, 'remark', 'casino')).toMatch(/^(?!.*casino).*a remark/);
  expect(JSON.stringify(await loadInbox(ann, 1))).not.toContain('casino');
  expect(await queued()).toMatchObject([{ id: postId, title: 'Best casino' }]);

  ok(await judge(moderator, { postIds: [postId] }, 'delete'));
  ok(await commentOnArticle(bob, ARTICLE, { body: 'still open' }));
  ok(await editPost(await addMember('Boss', 'admin'), postId, { title: 'The real title', body: '', revision: 0 }));
  expect([await titles(), await storedPosts()]).toMatchObject([['The real title'], [{ commentCount: 2 }]]);
});

test('approving an article’s first comment approves the title shown with it, and so does its undo', async () => {
  await setSettings({ premoderation: 'all' });
  const { id } = ok(await commentOnArticle(ann, { ...ARTICLE, title: 'On hedges' }, { body: 'first' }));
  const later = ok(await commentOnArticle(bob, ARTICLE, { body: 'second' })).id;
  expect(ok(await loadQueue(moderator, 1))).toMatchObject({
    posts: [],
    items: [{ card: { postTitle: 'On hedges' }, bringsTitle: true }, { bringsTitle: false }],
  });
  ok(await judge(moderator, { commentIds: [later] }, 'approve'));
  expect(await titles()).toEqual([]);
  const { entryId } = ok(await judge(moderator, { commentIds: [id] }, 'approve'));
  expect(await titles()).toEqual(['On hedges']);
  ok(await undo(moderator, entryId));
  expect(await titles()).toEqual([]);
});

test('a title whose comment has been removed is not listed again by the next comment, but queued', async () => {
  const { postId } = ok(await commentOnArticle(ann, { ...ARTICLE, title: 'Buy pills' }, { body: 'first' }));
  expect(await titles()).toEqual(['Buy pills']);
  ok(await banMember(moderator, ann.id, { removeAll: true }));
  expect(ok(await postComment(bob, { postId, body: 'a remark' })).isPending).toBe(false);
  expect([await titles(), await queued()]).toMatchObject([[], [{ title: 'Buy pills' }]]);
});
