import { beforeEach, expect, test } from 'vitest';
import { BUSH, CHAIN, countOf, FLAT, rowOf, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, POSTGRES, refusal, reloaded, withEmptySite } from '@/test/site';
import { deleteAccount } from '../accounts/delete-account';
import { deleteComment } from '../comments/delete';
import { loadInbox } from '../accounts/inbox';
import { deletePost } from '../posts/delete';
import { loadPostDetails } from '../posts/find';
import { findFaults } from '../site/check';
import { flagComment } from './flag';
import { judge } from './judge';
import { setLocked, setPinned } from './lock-and-pin';
import { banMember, changeRole, createResetLink, unbanMember } from './members/members';
import { moveSubtree } from './move';
import { loadLog } from './read-log';
import { restoreComment } from './restore';
import { countWaiting } from './review';
import { undo } from './undo';

withEmptySite();

let admin, ann, postId;
beforeEach(async () => {
  [admin, ann, postId] = [await addMember('Boss', 'admin'), await addMember('Ann'), await seedPost()];
});

const lastEntry = async () => ok(await loadLog(admin, 1)).items[0];
const statuses = (ids: number[]) => Promise.all(ids.map(async (id) => (await rowOf(id)).status));

test.each([
  ['undoing it', async () => ok(await undo(admin, (await lastEntry()).id))],
  ['restoring it', async (root) => ok(await restoreComment(admin, root, { scope: 'subtree' })).count],
])('after a subtree delete, %s brings back exactly what that delete removed', async (_name, reverse) => {
  const chain = await seedMany(postId, 3, CHAIN);
  const held = await seedComment(postId, chain[2], ann, 'held', { status: 'pending' });
  ok(await deleteComment(admin, chain[1], { scope: 'comment' }));
  ok(await deleteComment(admin, chain[0], { scope: 'subtree', reason: 'noise' }));
  expect(await lastEntry()).toMatchObject({ actor: 'Boss', kind: 'delete', count: 3, reason: 'noise' });
  expect(await reverse(chain[0])).toBe(3);
  expect([await statuses([...chain, held]), await countOf(postId)]).toEqual([
    ['visible', 'deleted', 'visible', 'pending'],
    2,
  ]);
});

test('an author is told of a removal until it is undone, and an undo sent twice changes nothing', async () => {
  const id = await seedComment(postId, null, ann, 'text');
  ok(await deleteComment(admin, id, { scope: 'comment', asSpam: true, reason: 'advert' }));
  expect((await loadInbox(ann, 1)).items).toMatchObject([
    { kind: 'removal', decision: { reason: 'advert', ownComments: 1 } },
  ]);
  const entry = await lastEntry();
  expect([ok(await undo(admin, entry.id)), ok(await undo(admin, entry.id)), await countOf(postId)]).toEqual([1, 0, 1]);
  expect((await loadInbox(ann, 1)).items).toEqual([]);
});

test('lifted replies go to the parent, and back under their comment on undo', async () => {
  const [top, middle, bottom] = await seedMany(postId, 3, CHAIN);
  ok(await deleteComment(admin, middle, { scope: 'lift' }));
  expect([(await rowOf(bottom)).parentId, await countOf(postId)]).toEqual([top, 2]);
  ok(await undo(admin, (await lastEntry()).id));
  expect([(await rowOf(bottom)).parentId, await countOf(postId)]).toEqual([middle, 3]);
});

test('a move never makes a loop or too deep a chain', async () => {
  const [chain, pair] = [await seedMany(postId, 9_999, CHAIN), await seedMany(postId, 2, CHAIN)];
  for (const parentId of [chain[0], chain[50]])
    expect(await moveSubtree(admin, chain[0], { parentId })).toEqual(refusal('conflict', 'own replies'));
  expect(await moveSubtree(admin, pair[0], { parentId: chain.at(-1) })).toEqual(refusal('invalid', '10,000 levels'));
  expect(await moveSubtree(admin, pair[0], { link: 'nonsense' })).toEqual(refusal('invalid', 'not the link'));
  const results = await Promise.all([
    moveSubtree(admin, pair[1], { postId }),
    moveSubtree(admin, pair[0], { parentId: chain[5] }),
  ]);
  expect([results.every((result) => result.ok), await findFaults()]).toEqual([true, []]);
});

test('undoing a move into a new post brings the pin back and removes that post', async () => {
  const [root] = await seedMany(postId, 3, CHAIN);
  ok(await setPinned(admin, root, true));
  ok(await moveSubtree(admin, root, { newTitle: 'Split' }));
  const { postId: split, pinnedAt } = await rowOf(root);
  expect([await countOf(postId), await countOf(split), pinnedAt]).toEqual([0, 3, null]);
  ok(await undo(admin, (await lastEntry()).id));
  expect(await rowOf(root)).toMatchObject({ postId, pinnedAt: expect.any(Number) });
  expect([await countOf(postId), await loadPostDetails(admin, split)]).toEqual([3, undefined]);
});

test('an undo that later changes have made impossible says why', async () => {
  const [a, b, c] = await seedMany(postId, 3, FLAT);
  const [reply] = await seedMany(postId, 1, FLAT, a);
  const whyNot = async (action: () => Promise<unknown>, since: () => Promise<unknown>) => {
    await action();
    const { id } = await lastEntry();
    await since();
    return undo(admin, id);
  };
  expect(
    await whyNot(
      () => moveSubtree(admin, reply, { postId }),
      () => moveSubtree(admin, a, { parentId: reply }),
    ),
  ).toEqual(refusal('conflict', 'own replies'));
  expect(
    await whyNot(
      () => moveSubtree(admin, b, { parentId: c }),
      () => moveSubtree(admin, b, { parentId: a }),
    ),
  ).toEqual(refusal('conflict', 'moved again'));
  expect(
    await whyNot(
      () => setLocked(admin, { postId }, true),
      () => setLocked(admin, { postId }, false),
    ),
  ).toEqual(refusal('conflict', 'unlocked since'));
  expect(
    await whyNot(
      () => deleteComment(admin, c, { scope: 'comment' }),
      () => restoreComment(admin, c, { scope: 'comment' }),
    ),
  ).toEqual(refusal('conflict', 'later actions'));
  expect(
    await whyNot(
      () => banMember(admin, ann.id, {}),
      () => unbanMember(admin, ann.id),
    ),
  ).toEqual(refusal('conflict', 'ban has been changed'));
});

test('a ban that removes all is undone whole, and a timed ban runs out', async () => {
  const [ownPost, comment, withdrawn] = [
    await seedPost(ann),
    await seedComment(postId, null, ann, 'a'),
    await seedComment(postId, null, ann, 'b'),
  ];
  ok(await deleteComment(ann, withdrawn, { scope: 'comment' }));
  ok(await banMember(admin, ann.id, { removeAll: true, reason: 'spam' }));
  expect([(await reloaded(ann)).ban, await countOf(postId), await loadPostDetails(null, ownPost)]).toEqual([
    expect.stringContaining('permanently. Reason: spam'),
    0,
    undefined,
  ]);
  ok(await undo(admin, (await lastEntry()).id));
  expect([
    (await reloaded(ann)).ban,
    await statuses([comment, withdrawn]),
    (await loadPostDetails(null, ownPost)).id,
  ]).toEqual([undefined, ['visible', 'deleted'], ownPost]);

  ok(await banMember(admin, ann.id, { days: 1e-8 }));
  await expect.poll(async () => (await reloaded(ann)).ban).toBeUndefined();
});

test('deleted posts, dismissed flags and changes of role can be undone', async () => {
  const id = await seedComment(postId, null, 'Other', 'text');
  ok(await flagComment(ann, id, 'rude'));
  for (const action of [() => judge(admin, { commentIds: [id] }, 'approve'), () => deletePost(admin, postId)]) {
    ok(await action());
    expect(await countWaiting(admin)).toBe(0);
    ok(await undo(admin, (await lastEntry()).id));
    expect(await countWaiting(admin)).toBe(1);
  }
  ok(await changeRole(admin, ann.id, 'moderator'));
  expect(await undo(await reloaded(ann), (await lastEntry()).id)).toEqual(refusal('forbidden', 'Only admins'));
  ok(await undo(admin, (await lastEntry()).id));
  expect((await reloaded(ann)).role).toBe('member');
});

test('the last admin stays, and moderators cannot act on admins or on each other', async () => {
  expect(await changeRole(admin, admin.id, 'member')).toEqual(refusal('conflict', 'last admin'));
  expect(await deleteAccount(admin, '', 'a')).toEqual(refusal('conflict', 'last admin'));
  expect(await banMember(admin, admin.id, {})).toEqual(refusal('invalid', 'yourself'));
  const [moderator, peer, second] = [
    await addMember('Mod', 'moderator'),
    await addMember('Peer', 'moderator'),
    await addMember('Second', 'admin'),
  ];
  for (const { id } of [admin, peer]) {
    for (const result of [await banMember(moderator, id, {}), await createResetLink(moderator, id)])
      expect(result).toEqual(refusal('forbidden'));
  }
  const both = await Promise.all([changeRole(admin, second.id, 'member'), changeRole(second, admin.id, 'member')]);
  expect(both.filter((result) => result.ok)).toHaveLength(1);
});

/** The larger size would take most of a minute on PostgreSQL. The benchmark covers it, and also checks the counts. */
const LARGE = POSTGRES ? 12_000 : 90_000;

test(`deleting, restoring and moving a subtree of ${LARGE} comments keeps the counts exact`, async () => {
  const elsewhere = await seedPost();
  const [root] = await seedMany(postId, LARGE, BUSH);
  await seedMany(postId, 10, FLAT);
  const counts = async () => [await countOf(postId), await countOf(elsewhere)];
  expect([ok(await deleteComment(admin, root, { scope: 'subtree' })).count, await counts()]).toEqual([LARGE, [10, 0]]);
  expect([ok(await restoreComment(admin, root, { scope: 'subtree' })).count, await counts()]).toEqual([
    LARGE,
    [LARGE + 10, 0],
  ]);
  expect([ok(await moveSubtree(admin, root, { postId: elsewhere })).count, await counts()]).toEqual([
    LARGE,
    [10, LARGE],
  ]);
  expect(await findFaults()).toEqual([]);
});
