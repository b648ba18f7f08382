import { beforeEach, expect, test, vi } from 'vitest';
import { publicWords } from '@/test/public-words';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { storedPosts } from '@/test/transfer';
import { deleteAccount } from '../accounts/delete-account';
import { deleteComment } from '../comments/delete';
import { postComment } from '../comments/reply';
import { flagComment } from '../moderation/flag';
import { banMember } from '../moderation/members/members';
import { loadLog } from '../moderation/read-log';
import { countWaiting } from '../moderation/review';
import { undo } from '../moderation/undo';
import { unreadCount } from '../accounts/inbox';
import { findFaults } from '../site/check';
import { cleanUp } from '../jobs/clean-up';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { DAY } from '../core/runtime/time';
import { deletePost } from './delete';
import { editPost } from './write';

withEmptySite();

let ann, bob, admin, postId;
beforeEach(async () => {
  [ann, bob, admin] = [await addMember('Zqann'), await addMember('Bob'), await addMember('Boss', 'admin')];
  postId = await seedPost(ann, { title: 'Zqtitle', body: 'zqbody' });
});

const lastEntry = async () => ok(await loadLog(admin, 1)).items[0];
const page = () => loadThreadPage(null, postId, parseThreadOptions({}));
const texts = async () => (await page())?.comments.map(({ text }) => text?.html);
const asDraft = (actor, id = postId) => editPost(actor, id, { title: 'A draft', body: '', revision: 0, isDraft: true });

test('a post can become a draft until someone else has commented, even unseen', async () => {
  const [alone, imported] = [await seedPost(ann), await seedPost()];
  await seedComment(alone, null, ann, 'my own');
  ok(await asDraft(ann, alone));

  await seedComment(postId, null, bob, 'waiting', { status: 'pending' });
  await seedComment(imported, null, 'Imported', 'old');
  for (const result of [await asDraft(ann), await asDraft(admin, imported)])
    expect(result).toEqual(refusal('conflict', 'Other people have commented'));
  expect(await countWaiting(admin)).toBe(1);
});

test('an author who deletes a discussed post removes their words and name, and the thread goes on', async () => {
  const id = await seedComment(postId, null, bob, 'a remark');
  ok(await flagComment(ann, id, 'rude'));
  expect(await publicWords(postId, 'remark')).toMatch(/(?=.*zqtitle)(?=.*zqbody)(?=.*zqann)/is);
  for (const sent of [1, 2]) expect([sent, ok(await deletePost(ann, postId)).isThreadKept]).toEqual([sent, true]);

  expect(await publicWords(postId, 'remark', 'zqtitle', 'zqbody')).not.toMatch(/zq/i);
  expect([(await page()).post.title, await texts(), await countWaiting(admin)]).toEqual([
    '[deleted]',
    ['<p>a remark</p>'],
    1,
  ]);
  ok(await postComment(bob, { postId, body: 'more' }));
  expect(await unreadCount(ann)).toBe(0);
  for (const actor of [ann, admin])
    expect(await editPost(actor, postId, { title: 'Back', body: '', revision: 0 })).toEqual(refusal('forbidden'));

  ok(await undo(admin, (await lastEntry()).id));
  expect((await page()).post).toMatchObject({ title: 'Zqtitle', author: { name: 'Zqann' } });
});

test('a post that nobody else has commented on goes whole', async () => {
  await seedComment(postId, null, ann, 'my own');
  expect([ok(await deletePost(ann, postId)).isThreadKept, await page()]).toEqual([false, undefined]);
});

test('deleting a draft that was once discussed shows the thread again, and never the draft', async () => {
  postId = await seedPost(ann, { title: 'Zqdraft', status: 'draft' });
  await seedComment(postId, null, bob, 'a remark');
  ok(await deletePost(ann, postId));
  expect(await undo(admin, (await lastEntry()).id)).toEqual(refusal('conflict', 'erased'));
  expect([(await page()).post.title, await texts()]).toEqual(['[deleted]', ['<p>a remark</p>']]);
});

test('only a moderator can take a discussed thread along, and can also leave it', async () => {
  await seedComment(postId, null, bob, 'a remark');
  expect(await deletePost(ann, postId, { scope: 'thread' })).toEqual(refusal('forbidden', 'Other people'));
  ok(await deletePost(admin, postId, { scope: 'post' }));
  expect(await texts()).toEqual(['<p>a remark</p>']);
  ok(await deletePost(admin, postId));
  expect(await page()).toBeUndefined();
  ok(await undo(admin, (await lastEntry()).id));
  expect([(await page()).post.title, await texts()]).toEqual(['[deleted]', ['<p>a remark</p>']]);
});

test('the deleted text of a post is erased in time, and its thread never', async () => {
  await seedComment(postId, null, bob, 'a remark');
  ok(await deletePost(ann, postId));
  vi.setSystemTime(Date.now() + 31 * DAY);
  await cleanUp().finally(() => vi.useRealTimers());
  expect([await storedPosts(), await texts()]).toMatchObject([[{ body: '', authorId: null }], ['<p>a remark</p>']]);
  expect(await undo(admin, (await lastEntry()).id)).toEqual(refusal('conflict', 'erased for good'));
});

test('a held edit hides the post’s words, and not the thread', async () => {
  await setSettings({ heldWords: ['zqcasino'] });
  await seedComment(postId, null, bob, 'a remark');
  ok(await editPost(ann, postId, { title: 'Zqcasino', body: '', revision: 0 }));
  expect(await publicWords(postId, 'remark', 'zqcasino')).not.toMatch(/zqcasino/i);
  expect([(await page()).post.title, await texts()]).toEqual(['[hidden]', ['<p>a remark</p>']]);
});

test.each([
  ['visible', 'published'],
  ['pending', 'published'],
  ['visible', 'draft'],
])('deleting an account leaves a %s comment on its %s post', async (status, postStatus) => {
  postId = await seedPost(ann, { title: 'Zqtitle', status: postStatus });
  const id = await seedComment(postId, null, bob, 'a remark', { status });
  ok(await deleteAccount(ann, '', 'a'));
  expect([await rowOf(id), (await page()).post.title]).toMatchObject([{ status, body: 'a remark' }, '[deleted]']);
  expect([JSON.stringify(await storedPosts()), await findFaults()]).toEqual([expect.not.stringMatching(/zq/i), []]);
});

test.each([
  ['comment', (id) => deleteComment(admin, id, { scope: 'comment' })],
  ['thread', () => deletePost(admin, postId)],
  ['member’s threads', () => banMember(admin, ann.id, { removeAll: true })],
])('a moderator’s removal of a %s can be undone after the post’s author has left', async (_name, remove) => {
  ok(await remove(await seedComment(postId, null, bob, 'a remark')));
  const { id } = await lastEntry();
  ok(await deleteAccount(ann, '', 'a'));
  ok(await undo(admin, id));
  expect([(await page()).post.title, await texts()]).toEqual(['[deleted]', ['<p>a remark</p>']]);
});
