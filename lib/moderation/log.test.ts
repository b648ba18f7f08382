import { beforeEach, expect, test } from 'vitest';
import { seedComment, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { deleteComment } from '../comments/delete';
import { loadInbox } from '../accounts/inbox';
import { deletePost } from '../posts/delete';
import { editPost } from '../posts/write';
import { changesSince } from '../thread/changes';
import { inReadingOrder } from '../thread/new-comments';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { recordVisit } from '../thread/visit';
import { judge } from './judge';
import { setLocked } from './lock-and-pin';
import { banMember } from './members/members';
import { moveSubtree } from './move';
import { loadLog } from './read-log';
import { loadAllComments } from './review';
import { offersUndo, undo } from './undo';

withEmptySite();

let moderator, ann, bob, postId;
beforeEach(async () => {
  [moderator, ann, bob] = [await addMember('Mod', 'moderator'), await addMember('Ann'), await addMember('Bob')];
  postId = await seedPost(undefined, { title: 'Here' });
});

const lastEntry = async () => ok(await loadLog(moderator, 1)).items[0];

test('the log says which comments it was, by whom, and for a move from where to where', async () => {
  const parent = await seedComment(postId, null, bob, 'The *question*');
  const id = await seedComment(postId, parent, ann, 'The answer');
  ok(await moveSubtree(moderator, id, { postId: await seedPost(undefined, { title: 'There' }) }));
  expect(await lastEntry()).toMatchObject({
    comments: [{ id, author: 'Ann', excerpt: 'The answer' }],
    move: { from: { postTitle: 'Here', parent: { author: 'Bob' } }, to: { postTitle: 'There', parent: null } },
  });
  ok(await judge(moderator, { commentIds: [parent, id] }, 'spam'));
  ok(await deletePost(moderator, postId));
  expect(ok(await loadLog(moderator, 1)).items[1].comments.map(({ excerpt }) => excerpt)).toEqual([
    'The question',
    'The answer',
  ]);
});

test('the log does not quote a draft’s comments to a moderator', async () => {
  const [admin, draft] = [await addMember('Boss', 'admin'), await seedPost(ann, { title: 'Zq', status: 'draft' })];
  ok(await moveSubtree(admin, await seedComment(draft, null, ann, 'zq'), { newTitle: 'Zq too' }));
  expect(JSON.stringify(await loadLog(admin, 1))).toMatch(/zq/i);
  expect(JSON.stringify(ok(await loadLog(moderator, 1)))).not.toMatch(/zq/i);
});

test('the log does not show a moderator a post that was deleted as a draft, in any entry', async () => {
  const [admin, id] = [await addMember('Boss', 'admin'), await seedPost(ann)];
  ok(await moveSubtree(moderator, await seedComment(postId, null, ann, 'zq'), { postId: id }));
  for (const isLocked of [true, false]) ok(await setLocked(moderator, { postId: id }, isLocked));
  ok(await editPost(ann, id, { title: 'Zq', body: 'Private', isDraft: true, revision: 0 }));
  ok(await deletePost(ann, id));
  ok(await deletePost(moderator, postId));
  const [forAdmin, forModerator] = [ok(await loadLog(admin, 1)), ok(await loadLog(moderator, 1))];
  expect(forAdmin.items.map(({ postTitle }) => postTitle)).toContain('Zq');
  expect(JSON.stringify(forModerator)).not.toMatch(/zq/i);
  expect(forModerator.items[0]).toMatchObject({ postTitle: 'Here', posts: [{ title: 'Here' }] });
});

test('a ban that deletes all counts the posts too, and says what went with them', async () => {
  const own = await seedPost(ann);
  for (const [post, author] of [
    [postId, ann],
    [own, ann],
    [own, bob],
    [own, bob],
    [own, 'Imported'],
  ])
    await seedComment(post, null, author, 'text');
  expect(ok(await banMember(moderator, ann.id, { removeAll: true }))).toMatchObject({ count: 2, posts: 1 });
  expect(await lastEntry()).toMatchObject({ kind: 'ban', count: 2, postCount: 1, threadComments: 3 });
  expect((await loadInbox(ann, 1)).items).toMatchObject([
    { decision: { ownComments: 2, ownPosts: 1, threadComments: 3 } },
  ]);
});

test('a member’s comments are told apart from those of an imported author of the same name', async () => {
  const [own] = [await seedComment(postId, null, ann, 'mine'), await seedComment(postId, null, 'Ann', 'not mine')];
  const { items } = ok(await loadAllComments(moderator, { memberId: ann.id }, 1));
  expect(items.map(({ card }) => card.id)).toEqual([own]);
});

test('Undo is offered to the moderator who acted, until it is undone', async () => {
  const remove = async (actor) =>
    ok(await deleteComment(actor, await seedComment(postId, null, ann, 'text'), { scope: 'comment' })).entryId;
  const [entryId, own, other] = [await remove(moderator), await remove(ann), await addMember('Other', 'moderator')];
  expect([await offersUndo(moderator, entryId), await offersUndo(other, entryId), await offersUndo(ann, own)]).toEqual([
    true,
    false,
    false,
  ]);
  ok(await undo(moderator, entryId));
  expect(await offersUndo(moderator, entryId)).toBe(false);
});

async function visit() {
  const page = await loadThreadPage(bob, postId, parseThreadOptions({}), true);
  if (page.visit) await recordVisit(page.visit);
  return inReadingOrder(page.comments).flatMap(({ id, text }) => (text?.isNew ? id : []));
}

test.each([
  ['deleted', (id) => deleteComment(moderator, id, { scope: 'subtree' })],
  ['deleted with its replies lifted', (id) => deleteComment(moderator, id, { scope: 'lift' })],
  ['moved in its thread', (id, other) => moveSubtree(moderator, id, { parentId: other })],
  ['moved to another post', async (id) => moveSubtree(moderator, id, { postId: await seedPost() })],
])('when a subtree is %s and that is undone, what was read stays read and the rest stays new', async (_name, act) => {
  const [root, other] = [await seedComment(postId, null, ann, 'root'), await seedComment(postId, null, ann, 'other')];
  await seedComment(postId, root, ann, 'read');
  await visit();
  const unread = await seedComment(postId, root, ann, 'unread');
  ok(await act(root, other));
  ok(await undo(moderator, (await lastEntry()).id));
  expect(await visit()).toEqual([unread]);
});

test('an open page still hears of comments that come back', async () => {
  const id = await seedComment(postId, null, ann, 'text');
  ok(await deleteComment(moderator, id, { scope: 'comment' }));
  const { version } = await changesSince(postId, 0);
  ok(await undo(moderator, (await lastEntry()).id));
  expect((await changesSince(postId, version)).added).toEqual([{ id, parentId: null }]);
});
