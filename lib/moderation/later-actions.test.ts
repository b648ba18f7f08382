// What happens when something else came between: a later action, an edit, or another moderator.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { confirmationIn } from '@/components/confirmation/confirmation';
import { withDone } from '@/components/confirmation/done-url';
import { reader, transaction } from '@/db/engine/connection';
import { findGuestIp } from '@/db/queries/accounts/guests';
import { findEntry, updateEntry } from '@/db/queries/moderation/log';
import { updateMember } from '@/db/queries/accounts/members';
import { CHAIN, rowOf, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, refusal, reloaded, withEmptySite } from '@/test/site';
import { createLink, isLiveLink } from '../auth/one-time-link';
import { deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { recordGuestIp } from '../spam/ip';
import { loadPostDetails } from '../posts/find';
import { editPost } from '../posts/write';
import { relocationOfMoved } from '../thread/position';
import { DAY } from '../core/runtime/time';
import { clearProfile } from './members/clear-profile';
import { flagComment, flagPost } from './flag';
import { judge } from './judge';
import { setLocked, setPinned, setPostPinned } from './lock-and-pin';
import { banMember, changeRole, createResetLink, unbanMember } from './members/members';
import { moveSubtree } from './move';
import { loadLog } from './read-log';
import { restoreComment } from './restore';
import { countWaiting, loadQueue } from './review';
import { changeTag, retagPost } from './tags';
import { undo, undoEntry } from './undo';

withEmptySite();

let admin, other, ann, bob, postId, id;
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  [admin, other] = [await addMember('Boss', 'admin'), await addMember('Other', 'admin')];
  [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  postId = await seedPost(ann);
  id = await seedComment(postId, null, ann, 'First words');
});
afterEach(() => void vi.useRealTimers());

/** Finishes an action, and lets a moment pass. Returns its log entry's id. */
async function done(action): Promise<number> {
  const value = ok<{ entryId: number }>(await action);
  vi.setSystemTime(Date.now() + 5_000);
  return value?.entryId;
}

async function messageOf(name, logged) {
  const query = Object.fromEntries(new URL(withDone('/', name, logged), 'http://local.invalid').searchParams);
  return (await confirmationIn(query, admin, '/')).message;
}

const holdAnother = () => seedComment(postId, null, ann, 'Held', { status: 'pending' });

test.each([
  ['a thread’s lock', (who, on) => setLocked(who, { postId }, on)],
  ['a subtree’s lock', (who, on) => setLocked(who, { commentId: id }, on)],
  ['a comment’s pin', (who, on) => setPinned(who, id, on)],
  ['a post’s pin', (who, on) => setPostPinned(who, postId, on)],
  ['a role', (who, on) => changeRole(who, ann.id, on ? 'moderator' : 'member')],
  ['a post’s tags', (who, on) => retagPost(who, postId, on ? 'tea' : '')],
])('three changes to %s, of which the last repeats the first, are undone only newest first', async (_name, set) => {
  const entries = [await done(set(admin, true)), await done(set(admin, false)), await done(set(other, true))];
  expect(await undo(admin, entries[0])).toEqual(refusal('conflict', 'Undo that first'));
  expect(await messageOf('lock', ok(await set(admin, true)))).toContain('Nothing was changed');
  for (const entryId of entries.reverse()) ok(await undo(admin, entryId));
  expect(ok(await set(admin, false))).toEqual({ count: 0 });
});

test('a move, a renamed tag and a cleared profile are not undone past a later one with the same result', async () => {
  const elsewhere = await seedPost();
  const move = await done(moveSubtree(admin, id, { postId: elsewhere }));
  for (const to of [postId, elsewhere]) await done(moveSubtree(other, id, { postId: to }));
  expect(await undo(admin, move)).toEqual(refusal('conflict', 'moved again'));

  await done(retagPost(admin, postId, 'tea'));
  const rename = await done(changeTag(admin, 'tea', 'jam'));
  await done(changeTag(other, 'jam', 'tea'));
  await done(changeTag(other, 'tea', 'jam'));
  expect(await undo(admin, rename)).toEqual(refusal('conflict', 'Undo that first'));

  const clear = async (bio: string) => {
    await transaction((tx) => updateMember(tx, ann.id, { bio }));
    return done(clearProfile(admin, ann.id, 'text'));
  };
  const [first] = [await clear('Buy this'), await clear('Buy that')];
  expect(await undo(admin, first)).toEqual(refusal('conflict', 'Undo that first'));
});

test.each([false, true])(
  'two bans are undone oldest first, and the log gives their lengths (removeAll: %s)',
  async (removeAll) => {
    const forGood = await done(banMember(admin, ann.id, { removeAll }));
    const until = Date.now() + 3 * DAY;
    const timed = await done(banMember(other, ann.id, { days: 3 }));
    expect(ok(await loadLog(admin, 1)).items.map(({ ban }) => ban)).toEqual([
      { days: 3, until },
      { days: null, until: null },
    ]);
    const { ban } = await reloaded(ann);
    expect([ok(await undoEntry(admin, forGood)).caveat, (await reloaded(ann)).ban]).toEqual(['still-banned', ban]);
    expect([ok(await undoEntry(admin, timed)).caveat, (await reloaded(ann)).ban]).toEqual([undefined, undefined]);
  },
);

test('a ban whose lifting was undone outlasts the undo of a later one', async () => {
  await done(banMember(admin, ann.id, {}));
  const entries = [await done(unbanMember(admin, ann.id)), await done(banMember(admin, ann.id, {}))];
  for (const entryId of entries.reverse()) await done(undo(admin, entryId));
  ok(await undo(admin, await done(banMember(admin, ann.id, { days: 3 }))));
  expect((await reloaded(ann)).ban).toContain('permanently');
});

test('undoing a changed ban brings back the earlier one with its ban of the IP, and says so', async () => {
  const guest = await addMember('Guest', 'member', { kind: 'guest' });
  await transaction((tx) => recordGuestIp(tx, guest.id, 'hash'));
  const until = Date.now() + 7 * DAY;
  await done(banMember(admin, guest.id, { ipDays: 7 }));
  const change = await done(banMember(admin, guest.id, { days: 1 }));
  expect(ok(await undoEntry(admin, change)).caveat).toBe('still-banned');
  expect((await findGuestIp(reader(), guest.id)).bannedUntil).toBe(until);
});

test('a ban that has run out is not said to be lifted, nor to be back', async () => {
  await done(banMember(admin, ann.id, { days: 1 }));
  await done(banMember(admin, bob.id, { days: 1 }));
  const lifted = await done(unbanMember(admin, bob.id));
  vi.setSystemTime(Date.now() + 2 * DAY);
  expect(await messageOf('unban', ok(await unbanMember(admin, ann.id)))).toContain('Nothing was changed');
  expect(await undo(admin, lifted)).toEqual(refusal('conflict', 'run out'));
});

test('undoing a reset link ends that link, and no later one', async () => {
  const isLive = (link: string) => isLiveLink('reset', new URL(link).searchParams.get('token'));
  const make = async () => [ok(await createResetLink(admin, ann.id)), ok(await loadLog(admin, 1)).items[0].id] as const;
  const [[, first], [link, second]] = [await make(), await make()];
  const mailed = await transaction((tx) => createLink(tx, 'reset', ann.id, { mailedTo: 'ann@example.com' }));
  expect([await undo(admin, first), await isLive(link)]).toEqual([refusal('conflict', 'replaced'), true]);
  ok(await undo(admin, second));
  expect([await isLive(link), await isLive(mailed)]).toEqual([false, true]);
});

test.each([
  ['edited', (split) => editPost(admin, split, { title: 'Split', body: 'My own essay', revision: 0 })],
  ['commented in', async (split) => ({ ok: true, value: await seedComment(split, null, bob, 'Hello') })],
  ['pinned', (split) => setPostPinned(other, split, true)],
])('the new post of a move stays when the move is undone, once someone has %s it', async (_name, use) => {
  const move = await done(moveSubtree(admin, id, { newTitle: 'Split' }));
  const split = (await rowOf(id)).postId;
  await done(use(split));
  expect(ok(await undoEntry(admin, move))).toEqual({ count: 1, caveat: 'post-kept' });
  expect([(await rowOf(id)).postId, (await loadPostDetails(null, split))?.title]).toEqual([postId, 'Split']);
});

test('a new post that has only replies to the moved comments is deleted by the undo, and its links lead on', async () => {
  const move = await done(moveSubtree(admin, id, { newTitle: 'Split' }));
  const split = (await rowOf(id)).postId;
  const reply = await seedComment(split, id, bob, 'Hello');
  expect(ok(await undoEntry(admin, move))).toEqual({ count: 2, caveat: 'post-deleted' });
  expect(await relocationOfMoved(bob, split, reply)).toEqual({ path: `/comments/${reply}`, at: reply });
});

test('a ban says whether it replaces another', async () => {
  const bans = [ok(await banMember(other, ann.id, {})), ok(await banMember(admin, ann.id, { days: 1 }))];
  expect(bans.map(({ wasBanned }) => wasBanned)).toEqual([false, true]);
});

test('a move to a new post that is sent twice makes one post', async () => {
  await done(moveSubtree(admin, id, { newTitle: 'Split' }));
  const split = (await rowOf(id)).postId;
  expect(await messageOf('move', ok(await moveSubtree(admin, id, { newTitle: 'Split' })))).toContain('Nothing');
  expect((await rowOf(id)).postId).toBe(split);
});

test('a pasted link is a destination only if it leads to this site', async () => {
  const to = await seedPost();
  const move = (link: string) => moveSubtree(admin, id, { link, host: 'forum.example' });
  for (const start of ['https://', '//', '', ' HTTP://forum.example@'])
    expect(await move(`${start}other.example.org/posts/${to}`)).toEqual(refusal('invalid', 'other.example.org'));
  for (const link of [`/search?q=/posts/${to}`, `https://forum.example/another/posts/${to}`, 'http://'])
    expect(await move(link)).toEqual(refusal('invalid', 'not the link'));
  for (const start of ['https://forum.example', 'forum.example', '']) {
    const { entryId } = ok(await move(`${start}/posts/${to}?sort=top`));
    expect((await rowOf(id)).postId).toBe(to);
    ok(await undo(admin, entryId));
  }
});

test('undoing a restore or an approval spares what has been edited since', async () => {
  const held = await holdAnother();
  await done(deleteComment(admin, id, { scope: 'comment' }));
  const restore = await done(restoreComment(admin, id, { scope: 'comment' }));
  const approval = await done(judge(admin, { commentIds: [held, await holdAnother()] }, 'approve'));
  for (const edited of [id, held]) await done(editComment(ann, edited, { body: `New words ${edited}`, revision: 0 }));
  expect(await undo(admin, restore)).toEqual(refusal('conflict', 'later actions'));
  expect(ok(await undoEntry(admin, approval))).toEqual({ count: 1, caveat: 'partly' });
  expect([(await rowOf(id)).status, (await rowOf(held)).status]).toEqual(['visible', 'visible']);
});

test.each(['this', 'an earlier'])('a post’s approval by %s release is not undone after an edit', async (release) => {
  const held = () => seedPost(ann, { status: 'pending', heldAt: Date.now(), holdReason: 'New' });
  const postIds = [await held(), await held()];
  const entryId = await done(judge(admin, { postIds }, 'approve'));
  const details = { ...(await findEntry(reader(), entryId)).details, postRevisions: undefined };
  if (release !== 'this') await transaction((tx) => updateEntry(tx, entryId, { details }));
  await done(editPost(ann, postIds[0], { title: 'New words', body: '', revision: 0 }));
  expect(ok(await undoEntry(admin, entryId)).caveat).toBe('partly');
  expect(ok(await loadQueue(admin, 1)).posts).toMatchObject([{ id: postIds[1] }]);
});

test('undoing a restore does not bring back a delete that has been undone', async () => {
  const [root, reply] = await seedMany(postId, 2, CHAIN);
  const removal = await done(deleteComment(admin, root, { scope: 'subtree' }));
  const restore = await done(restoreComment(admin, reply, { scope: 'comment' }));
  ok(await undo(admin, removal));
  expect([await undo(admin, restore), (await rowOf(reply)).status]).toEqual([refusal('conflict'), 'visible']);
});

test.each([
  ['comment', (why) => flagComment(bob, id, why), () => editComment(ann, id, { body: 'Worse', revision: 0 })],
  ['post', (why) => flagPost(bob, postId, why), () => editPost(ann, postId, { title: 'Worse', body: '', revision: 0 })],
  [
    'post’s tags',
    (why) => flagPost(bob, postId, why),
    () => editPost(ann, postId, { title: 'A test post', body: 'Its text.', tags: 'worse', revision: 0 }),
  ],
])('a dismissed flag can be raised again only after an edit of the %s', async (_name, flag, edit) => {
  const dismiss = () => done(judge(admin, { commentIds: [id], postIds: [postId] }, 'approve'));
  await done(flag('rude'));
  expect(ok(await flag('rude'))).toEqual({ isQueued: true });
  const first = await dismiss();
  expect([ok(await flag('still rude')), await countWaiting(admin)]).toEqual([{ isQueued: false }, 0]);
  await done(edit());
  expect(ok(await flag('ruder'))).toEqual({ isQueued: true });
  const { items, posts } = ok(await loadQueue(admin, 1));
  expect([...items, ...posts]).toMatchObject([{ flags: [{ reason: 'ruder' }] }]);
  await dismiss();
  expect([await undo(admin, first), await countWaiting(admin)]).toEqual([refusal('conflict'), 0]);
});

test('a verdict on what another moderator has handled says so, and leaves their decision', async () => {
  const [approved, removed, waiting] = [await holdAnother(), await holdAnother(), await holdAnother()];
  const gone = await seedPost(bob, { status: 'pending', heldAt: Date.now() });
  await done(flagComment(bob, id, 'rude'));
  await done(judge(other, { commentIds: [approved] }, 'approve'));
  const removal = await done(judge(other, { commentIds: [removed, id], postIds: [gone] }, 'spam'));
  const says = async (verdict, commentIds, postIds = []) =>
    messageOf(verdict, ok(await judge(admin, { commentIds, postIds }, verdict)));

  expect(await says('approve', [approved])).toBe('Nothing was changed: that had already been approved.');
  for (const verdict of ['approve', 'delete'])
    expect(await says(verdict, [id])).toBe('Nothing was changed: that had already been removed.');
  expect(await says('approve', [removed, waiting], [gone])).toBe(
    'Approved 1 comment. Skipped, because already removed: 2.',
  );
  // The flag is still open, so its comment returns to the queue.
  ok(await undo(admin, removal));
  expect(await countWaiting(admin)).toBe(3);
  expect(await says('approve', [id])).toBe('Kept, and the flags are dismissed.');
});

test('a confirmation that is loaded again after its undo no longer claims the action', async () => {
  const logged = ok(await deleteComment(admin, id, { scope: 'comment' }));
  expect(await messageOf('delete', logged)).toBe('Deleted 1 comment.');
  ok(await undo(other, logged.entryId));
  expect(await messageOf('delete', logged)).toBe('That action has already been undone.');
  expect(ok(await undoEntry(admin, logged.entryId))).toEqual({ count: 0, caveat: 'repeated' });
});
