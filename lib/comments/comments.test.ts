import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CHAIN, countOf, rowOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { setLocked } from '../moderation/lock-and-pin';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { DAY, MINUTE } from '../core/runtime/time';
import { deleteComment } from './delete';
import { loadHistory } from './details';
import { editComment } from './edit';
import { postComment } from './reply';
import { vote } from './vote';

withEmptySite();

let ann, bob, moderator, postId;
beforeEach(async () => {
  [ann, bob, moderator] = [await addMember('Ann'), await addMember('Bob'), await addMember('Mod', 'moderator')];
  postId = await seedPost();
});
afterEach(() => void vi.useRealTimers());

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);
const thread = async () => (await loadThreadPage(null, postId, parseThreadOptions({}))).comments;

test('a deleted comment is a placeholder while it has a reply, and both vanish when that goes too', async () => {
  const a = await seedComment(postId, null, ann, 'A');
  const b = await seedComment(postId, a, bob, 'B');
  expect(ok(await deleteComment(ann, a, { scope: 'comment' })).count).toBe(1);
  expect(await thread()).toMatchObject([{ id: a, text: undefined, replies: [{ id: b, answers: undefined }] }]);
  expect(ok(await deleteComment(ann, a, { scope: 'comment' })).count).toBe(0);
  expect(await countOf(postId)).toBe(1);
  ok(await deleteComment(bob, b, { scope: 'comment' }));
  expect([await thread(), await countOf(postId)]).toEqual([[], 0]);
  expect((await rowOf(a)).body).toBe('A');
});

test('an author deletes a subtree only if all of it is theirs', async () => {
  const root = await seedComment(postId, null, ann, 'root');
  const own = await seedComment(postId, root, ann, 'own');
  const foreign = await seedComment(postId, own, bob, 'foreign');
  const held = await seedComment(postId, own, bob, 'held', { status: 'pending' });
  expect(await deleteComment(ann, root, { scope: 'subtree' })).toEqual(refusal('forbidden', 'Other people'));
  ok(await deleteComment(bob, foreign, { scope: 'comment' }));
  expect(ok(await deleteComment(ann, root, { scope: 'subtree' })).count).toBe(2);
  expect((await rowOf(held)).status).toBe('pending');
});

test('a reply that races a delete or a lock either lands before it or is refused', async () => {
  const parentId = await seedComment(postId, null, ann, 'parent');
  const replies = (from: number) =>
    [1, 2, 3].map((index) => postComment(bob, { parentId, body: `reply ${from + index}` }));
  await Promise.all([...replies(0), deleteComment(moderator, parentId, { scope: 'subtree' }), ...replies(3)]);
  expect(await countOf(postId)).toBe(0);
  expect(await postComment(bob, { parentId, body: 'late' })).toEqual(refusal('conflict', 'deleted'));

  const [root, below] = await seedMany(postId, 2, CHAIN);
  ok(await setLocked(moderator, { commentId: root }, true));
  expect(await postComment(ann, { parentId: below, body: 'late' })).toEqual(refusal('forbidden', 'locked'));
  ok(await postComment(moderator, { parentId: below, body: 'a moderator still can' }));
});

test('a parent from another post is refused', async () => {
  const parentId = await seedComment(await seedPost(), null, ann, 'elsewhere');
  expect(await postComment(bob, { postId, parentId, body: 'x' })).toEqual(refusal('conflict', 'another post'));
});

test('the same comment sent three times at once is stored once', async () => {
  const results = await Promise.all([1, 2, 3].map(() => postComment(ann, { postId, body: 'once\r\nonly' })));
  expect(new Set(results.map((result) => ok(result).id)).size).toBe(1);
  expect([await countOf(postId), (await rowOf(ok(results[0]).id)).body]).toEqual([1, 'once\nonly']);
});

test('each limit is named when it is passed', async () => {
  ok(await postComment(ann, { postId, body: '🙂'.repeat(20_000) }));
  expect(await postComment(ann, { postId, body: 'x'.repeat(20_001) })).toEqual(refusal('invalid', '20,000'));
  expect(await postComment(ann, { postId, body: ' \n ' })).toEqual(refusal('invalid', 'empty'));
  const chain = await seedMany(postId, 10_000, CHAIN);
  expect(await postComment(ann, { parentId: chain.at(-1), body: 'x' })).toEqual(refusal('invalid', '10,000 levels'));
  expect(ok(await postComment(ann, { parentId: chain.at(-2), body: 'x' })).depth).toBe(10_000);

  for (let sent = 0; sent < 10; sent++) ok(await postComment(bob, { postId, body: `${sent}` }));
  expect(await postComment(bob, { postId, body: 'more' })).toEqual(refusal('rate-limited', '10 comments a minute'));
  later(MINUTE + 1);
  ok(await postComment(bob, { postId, body: 'more' }));
});

test('edits keep their history, a stale one is refused, and a resent one is harmless', async () => {
  const id = await seedComment(postId, null, ann, 'one');
  ok(await editComment(ann, id, { body: 'two', revision: 0 }));
  ok(await editComment(ann, id, { body: 'two', revision: 0 }));
  expect(await editComment(ann, id, { body: 'other', revision: 0 })).toEqual(refusal('conflict', 'has changed'));
  ok(await editComment(ann, id, { body: 'three', revision: 1 }));
  expect((await loadHistory(null, id, 1)).items.map(({ html }) => html)).toEqual(['<p>two</p>', '<p>one</p>']);
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  expect(await loadHistory(null, id, 1)).toBeUndefined();
});

test('the edit window and the closing of old threads follow the settings', async () => {
  await setSettings({ editMinutes: 5, closeAfterDays: 2 });
  const id = await seedComment(postId, null, ann, 'one');
  later(6 * MINUTE);
  expect(await editComment(ann, id, { body: 'two', revision: 0 })).toEqual(refusal('forbidden', '5 minutes'));
  ok(await postComment(ann, { postId, body: 'in time' }));
  later(2 * DAY);
  expect(await postComment(ann, { postId, body: 'too late' })).toEqual(refusal('forbidden', 'closed'));
});

test('a member has one vote on a comment, and down votes can be switched off', async () => {
  const id = await seedComment(postId, null, ann, 'text', { baseScore: 10 });
  const scores = [];
  for (const [voter, value] of [
    [bob, 1],
    [bob, 1],
    [moderator, 1],
    [bob, -1],
    [bob, 0],
  ])
    scores.push(ok(await vote(voter, id, value)));
  expect(scores).toEqual([11, 11, 12, 10, 11]);
  await setSettings({ downVotes: false });
  expect(await vote(bob, id, -1)).toEqual(refusal('forbidden', 'switched off'));
});
