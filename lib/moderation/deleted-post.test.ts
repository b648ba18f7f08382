import { beforeEach, expect, test, vi } from 'vitest';
import { seedComment, seedPost } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { deleteComment } from '../comments/delete';
import { loadInbox, markInboxRead } from '../accounts/inbox';
import { deletePost } from '../posts/delete';
import { loadPostDetails } from '../posts/find';
import { findFaults } from '../site/check';
import { MINUTE } from '../core/runtime/time';
import { loadDeletedPost, restorePost } from './deleted-post';
import { eraseRemoval, previewErasure } from './erase';
import { judge } from './judge';
import { banMember } from './members/members';
import { loadLog } from './read-log';
import { restoreComment } from './restore';
import { undo, undoEntry } from './undo';

withEmptySite();

let admin, mod, ann, bob;
beforeEach(async () => {
  [admin, mod] = [await addMember('Boss', 'admin'), await addMember('Mod', 'moderator')];
  [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
});

const publicTitle = async (id: number) => (await loadPostDetails(null, id))?.title;

test('one post of a rejected batch is read and restored alone, and its author is told', async () => {
  const held = (title: string) => seedPost(ann, { title, status: 'pending', heldAt: Date.now(), holdReason: 'New' });
  const postIds = [await held('Honest'), await held('Advert')];
  const batch = ok(await judge(mod, { postIds }, 'spam', 'adverts'));
  expect(ok(await loadLog(mod, 1)).items[0].posts).toMatchObject([{ isDeleted: true }, { isDeleted: true }]);
  expect(ok(await loadDeletedPost(mod, postIds[0]))).toMatchObject({
    title: 'Honest',
    html: expect.stringContaining('Its text.'),
    reason: 'adverts',
    deletedBy: 'Mod',
  });

  const { entryId } = ok(await restorePost(mod, postIds[0]));
  expect([await publicTitle(postIds[0]), await publicTitle(postIds[1])]).toEqual(['Honest', undefined]);
  expect(ok(await restorePost(mod, postIds[0])).entryId).toBeUndefined();
  expect((await loadInbox(ann, 1)).items[0]).toMatchObject({ kind: 'restore', decision: { ownPosts: 1 } });
  expect(ok(await previewErasure(admin, batch.entryId)).posts).toMatchObject([{ title: 'Advert' }]);

  ok(await undo(mod, entryId));
  expect(await publicTitle(postIds[0])).toBeUndefined();
  expect([ok(await undoEntry(mod, batch.entryId)), await findFaults()]).toEqual([{ count: 0, posts: 2 }, []]);
});

test('a restore is not undone once someone has written in the thread', async () => {
  const id = await seedPost(ann);
  ok(await deletePost(mod, id));
  const { entryId } = ok(await restorePost(mod, id));
  await seedComment(id, null, bob, 'Welcome back');
  expect([await undo(mod, entryId), await publicTitle(id)]).toEqual([refusal('conflict'), 'A test post']);
});

test('a thread and a text that were deleted separately come back separately', async () => {
  const id = await seedPost(ann);
  await seedComment(id, null, bob, 'A remark');
  ok(await deletePost(ann, id));
  ok(await deletePost(mod, id));
  expect(ok(await loadDeletedPost(mod, id)).restoresOnlyThread).toBe(true);
  expect([ok(await restorePost(mod, id)).isTextDeleted, await publicTitle(id)]).toEqual([true, '[deleted]']);
  expect(ok(await loadLog(mod, 1)).items[0]).toMatchObject({ kind: 'restore', isOnlyThread: true });
  expect((await loadInbox(ann, 1)).items.map(({ kind }) => kind)).not.toContain('restore');
  expect([ok(await restorePost(mod, id)).isTextDeleted, await publicTitle(id)]).toEqual([false, 'A test post']);
});

test('members reach no deleted post, moderators no deleted draft, and nobody an erased one', async () => {
  const [id, draft] = [await seedPost(ann), await seedPost(ann, { status: 'draft' })];
  const { entryId } = ok(await deletePost(mod, id));
  ok(await deletePost(ann, draft));
  for (const use of [loadDeletedPost, restorePost]) {
    expect([await use(null, id), await use(ann, id), await use(mod, draft)]).toEqual(
      (['signed-out', 'forbidden', 'not-found'] as const).map((code) => refusal(code)),
    );
  }
  const restored = ok(await restorePost(admin, draft));
  expect([(await loadPostDetails(ann, draft)).isDraft, await undo(mod, restored.entryId)]).toEqual([
    true,
    refusal('forbidden'),
  ]);
  ok(await undo(admin, restored.entryId));
  expect(ok(await loadLog(mod, 1)).items[0]).toMatchObject({ kind: 'restore', posts: [], postTitle: null });

  ok(await eraseRemoval(admin, entryId));
  expect(ok(await loadDeletedPost(mod, id))).toMatchObject({ html: '', canRestore: false });
  expect(await restorePost(mod, id)).toEqual(refusal('conflict', 'erased'));
});

test('the author of a restored comment is told, until the restore is undone', async () => {
  const id = await seedComment(await seedPost(), null, ann, 'Contested');
  const kinds = async () => (await loadInbox(ann, 1)).items.map(({ kind }) => kind);
  ok(await deleteComment(mod, id, { scope: 'comment' }));
  const { entryId } = ok(await restoreComment(mod, id, { scope: 'comment' }));
  expect(await kinds()).toEqual(['restore', 'removal']);
  ok(await undo(mod, entryId));
  expect(await kinds()).toEqual(['removal']);
});

test.each([
  ['at once', async () => undefined, []],
  ['after its notice was read', () => markInboxRead(ann, 1_000), ['restore']],
  ['later', async () => vi.setSystemTime(Date.now() + 2 * MINUTE), ['restore']],
])('when a removal is undone %s, its author hears no more than they need', async (_when, meanwhile, kinds) => {
  const id = await seedComment(await seedPost(), null, ann, 'Contested');
  const { entryId } = ok(await deleteComment(mod, id, { scope: 'comment' }));
  await meanwhile();
  ok(await undo(mod, entryId).finally(() => vi.useRealTimers()));
  const notices = kinds.map((kind) => ({ kind, readAt: null, decision: { ownComments: 1 } }));
  expect((await loadInbox(ann, 1)).items).toMatchObject(notices);
});

test('an erasure is refused if it would take more than its list showed', async () => {
  const [first] = [await seedPost(ann), await seedPost(ann)];
  const ban = ok(await banMember(mod, ann.id, { removeAll: true }));
  const restore = ok(await restorePost(mod, first));
  const { checksum } = ok(await previewErasure(admin, ban.entryId));
  ok(await undo(mod, restore.entryId));
  expect(await eraseRemoval(admin, ban.entryId, checksum)).toEqual(refusal('conflict', 'list has changed'));
  ok(await eraseRemoval(admin, ban.entryId, ok(await previewErasure(admin, ban.entryId)).checksum));
  expect(ok(await loadLog(mod, 1)).items[0]).toMatchObject({ kind: 'erase', postCount: 2 });
});

test('before a ban’s removals are erased, the list counts what others wrote under the member’s posts', async () => {
  const own = await seedPost(ann);
  await seedComment(own, null, ann, 'Her own');
  await seedComment(own, null, bob, 'His answer');
  await seedComment(own, null, bob, 'His held answer', { status: 'pending' });
  await seedComment(await seedPost(bob), null, ann, 'Elsewhere');
  const { entryId } = ok(await banMember(mod, ann.id, { removeAll: true }));
  expect(await previewErasure(mod, entryId)).toEqual(refusal('forbidden'));
  const erasure = ok(await previewErasure(admin, entryId));
  expect(erasure).toMatchObject({ postCount: 1, commentCount: 4, othersComments: 2, posts: [{ id: own }] });
  expect(erasure.comments).toContainEqual(expect.objectContaining({ author: 'Bob', excerpt: 'His answer' }));
  expect(ok(await eraseRemoval(admin, entryId))).toBe(4);
  expect(await previewErasure(admin, entryId)).toEqual(refusal('conflict', 'Nothing'));
});
