import { beforeEach, expect, test } from 'vitest';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { deleteComment } from '@/lib/comments/delete';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { judge } from '@/lib/moderation/judge';
import { createPost, editPost } from '@/lib/posts/write';
import { follow } from '@/lib/comments/follow';
import { loadInbox, markInboxRead, markOpenedAsRead, unreadCount } from '@/lib/accounts/inbox';

withEmptySite();

let ann, bob, postId;
beforeEach(async () => {
  [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  postId = await seedPost();
});

const kinds = async (member) => (await loadInbox(member, 1)).items.map(({ kind }) => kind).reverse();

test('a comment that answers, mentions and is followed gives one notice, and none to its author', async () => {
  const parentId = await seedComment(postId, null, ann, 'question');
  for (const member of [ann, bob]) ok(await follow(member, { postId }, 'follow'));
  const { id } = ok(await postComment(bob, { parentId, body: '@Ann @ann @Bob' }));
  ok(await editComment(bob, id, { body: '@Ann again', revision: 0 }));
  expect([await kinds(ann), await kinds(bob)]).toEqual([['reply'], []]);
});

test('the longest name after an @ is the one mentioned, and code, quotations and email addresses mention nobody', async () => {
  const [annLee, emoji] = [await addMember('Ann Lee'), await addMember('ok 🙂')];
  ok(await postComment(bob, { postId, body: '> @Ann said\n\n`@Ann` me@Ann @Anna, thanks @ann lee! (@ok 🙂)' }));
  expect([await kinds(ann), await kinds(annLee), await kinds(emoji)]).toEqual([[], ['mention'], ['mention']]);
});

test('the choice nearest above a comment decides, between following and muting', async () => {
  const outer = await seedComment(postId, null, ann, 'outer');
  const inner = await seedComment(postId, outer, 'Other', 'inner');
  ok(await follow(ann, { postId }, 'follow'));
  ok(await follow(ann, { commentId: outer }, 'mute'));
  ok(await follow(ann, { commentId: inner }, 'follow'));
  const sent = [];
  for (const parentId of [undefined, outer, inner])
    sent.push(ok(await postComment(bob, { postId, parentId, body: `to ${parentId}` })).id);
  expect((await loadInbox(ann, 1)).items.map(({ commentId }) => commentId)).toEqual([sent[2], sent[0]]);
});

test('a held comment notifies only once approved, and a deleted one leaves the inbox', async () => {
  await setSettings({ premoderation: 'all' });
  const { id } = ok(await postComment(bob, { postId: await seedPost(ann), body: 'held' }));
  expect(await unreadCount(ann)).toBe(0);
  ok(await judge(await addMember('Mod', 'moderator'), { commentIds: [id] }, 'approve'));
  expect(await unreadCount(ann)).toBe(1);
  ok(await deleteComment(bob, id, { scope: 'comment' }));
  expect([await unreadCount(ann), await kinds(ann)]).toEqual([0, []]);
});

test('marking as read spares later notices and other members’', async () => {
  ok(await postComment(bob, { postId, body: '@Ann one' }));
  const [{ id }] = (await loadInbox(ann, 1)).items;
  ok(await postComment(bob, { postId, body: '@Ann two' }));
  ok(await markInboxRead(bob, id + 10));
  ok(await markInboxRead(ann, id));
  expect(await unreadCount(ann)).toBe(1);
});

test('opening or answering a comment reads its notice alone', async () => {
  const ids = [];
  for (const body of ['@Ann one', '@Ann two', '@Ann three']) ids.push(ok(await postComment(bob, { postId, body })).id);
  await markOpenedAsRead(ann, { commentId: ids[0] });
  ok(await postComment(ann, { parentId: ids[1], body: 'an answer' }));
  expect(await unreadCount(ann)).toBe(1);
});

test('a mention in a post names its author, and is read by opening or answering that post alone', async () => {
  const posts = [];
  for (const title of ['One', 'Two', 'Three']) posts.push(ok(await createPost(bob, { title, body: `@Ann, ${title}` })));
  expect((await loadInbox(ann, 1)).items.map(({ author }) => author)).toEqual(['Bob', 'Bob', 'Bob']);
  await markOpenedAsRead(ann, { postId: posts[0] });
  await markOpenedAsRead(bob, { postId: posts[2] });
  ok(await postComment(ann, { postId: posts[1], body: 'an answer' }));
  const unread = (await loadInbox(ann, 1)).items.filter(({ readAt }) => readAt === null);
  expect(unread.map((notice) => notice.postId)).toEqual([posts[2]]);
});

test('an edit that mentions a follower gives them an unread mention, once', async () => {
  ok(await follow(ann, { postId }, 'follow'));
  const { id } = ok(await postComment(bob, { postId, body: 'News' }));
  await markOpenedAsRead(ann, { commentId: id });
  ok(await editComment(bob, id, { body: 'News for @Ann', revision: 0 }));
  expect([await kinds(ann), await unreadCount(ann)]).toEqual([['mention'], 1]);
  await markOpenedAsRead(ann, { commentId: id });
  ok(await editComment(bob, id, { body: 'More news for @Ann', revision: 1 }));
  expect([await kinds(ann), await unreadCount(ann)]).toEqual([['mention'], 0]);
});

test('an edit of a post that mentions a watching moderator gives them a mention', async () => {
  const mod = await addMember('Mod', 'moderator', { watchScope: 'all' });
  const id = ok(await createPost(bob, { title: 'News', body: 'For all' }));
  expect(await kinds(mod)).toEqual(['watch']);
  ok(await editPost(bob, id, { title: 'News', body: 'For @Mod', revision: 0 }));
  expect(await kinds(mod)).toEqual(['mention']);
});
