// Saving, muting and the default order: the choices that only their member sees.
import { sql } from 'drizzle-orm';
import { beforeEach, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { mutedMembers, notices, savedComments } from '@/db/schema';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, refusal, reloaded, withEmptySite } from '@/test/site';
import { deleteComment } from '../comments/delete';
import { postComment } from '../comments/reply';
import { loadSavedComments, saveComment } from '../comments/save';
import { adoptGuest } from '../auth/adopt-guest';
import { MAX_SAVED_COMMENTS } from '../core/limits';
import { undo } from '../moderation/undo';
import { follow } from '../comments/follow';
import { unreadCount } from './inbox';
import { deletePost } from '../posts/delete';
import { loadPosts } from '../posts/list';
import { createPost } from '../posts/write';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { deleteAccount } from './delete-account';
import { loadMutedMembers, muteMember } from './mute';
import { choosePreferences } from './preferences';

withEmptySite();

let ann, bob, moderator, postId;
beforeEach(async () => {
  [ann, bob, moderator] = [await addMember('Ann'), await addMember('Bob'), await addMember('Mod', 'moderator')];
  postId = await seedPost(ann);
});

const page = (viewer, query = {}) => loadThreadPage(viewer, postId, parseThreadOptions(query, viewer));
const savedIds = async (viewer) => ok(await loadSavedComments(viewer, 1)).items.map(({ id }) => id);

test('a saved comment is its member’s alone, and is out of the list while it or its post is deleted', async () => {
  const id = await seedComment(postId, null, bob, 'Worth keeping');
  for (let times = 0; times < 2; times++) ok(await saveComment(ann, id, true));
  expect([await savedIds(ann), await savedIds(bob)]).toEqual([[id], []]);
  expect([(await page(ann)).comments[0].text.isSaved, (await page(bob)).comments[0].text.isSaved]).toEqual([
    true,
    false,
  ]);
  for (const remove of [
    () => deleteComment(moderator, id, { scope: 'comment' }),
    () => deletePost(moderator, postId),
  ]) {
    const { entryId } = ok(await remove());
    expect(await savedIds(ann)).toEqual([]);
    ok(await undo(moderator, entryId));
    expect(await savedIds(ann)).toEqual([id]);
  }
  ok(await saveComment(ann, id, false));
  expect(await savedIds(ann)).toEqual([]);
});

test('a saved comment that has been deleted leaves room for another', async () => {
  await seedMany(postId, MAX_SAVED_COMMENTS + 1, FLAT);
  await transaction((tx) => tx.run(sql`insert into saved_comments select ${ann.id}, id, 1 from comments where id > 1`));
  expect(await saveComment(ann, 1, true)).toMatchObject({ code: 'conflict' });
  ok(await deleteComment(moderator, 2, { scope: 'comment' }));
  ok(await saveComment(ann, 1, true));
});

test('a muted member’s comments and posts are folded for that reader only, and others’ replies to them are not', async () => {
  const id = await seedComment(postId, null, bob, 'Noise');
  await seedComment(postId, id, moderator, 'An answer');
  await seedPost(bob);
  ok(await muteMember(ann, { commentId: id }, true));
  const folded = async (viewer) => {
    const [{ text, replies }] = (await page(viewer)).comments;
    return [text.isMuted, replies[0].text.isMuted, (await loadPosts(viewer, { page: 1 })).items[0].isMuted];
  };
  expect([await folded(ann), await folded(moderator)]).toEqual([
    [true, false, true],
    [false, false, false],
  ]);
  expect(await muteMember(ann, { memberId: ann.id }, true)).toEqual(refusal('invalid', 'yourself'));
});

test('a muted member causes no notice, by a reply, a mention or a followed thread, but a moderator’s decision does', async () => {
  const own = await seedComment(postId, null, ann, 'Mine');
  ok(await follow(ann, { postId }, 'follow'));
  ok(await postComment(bob, { parentId: own, body: 'Before' }));
  for (const { id } of [bob, moderator]) ok(await muteMember(ann, { memberId: id }, true));
  ok(await postComment(bob, { parentId: own, body: 'After, @Ann' }));
  ok(await postComment(bob, { postId, body: 'At the top' }));
  ok(await createPost(bob, { title: 'About Ann', body: 'Hello @Ann' }));
  expect([await unreadCount(ann), (await reader().select().from(notices)).length]).toEqual([0, 1]);
  ok(await deleteComment(moderator, own, { scope: 'comment' }));
  expect(await unreadCount(ann)).toBe(1);
  ok(await muteMember(ann, { memberId: bob.id }, false));
  expect(await unreadCount(ann)).toBe(2);
});

test('a muted guest stays muted after signing up', async () => {
  const guest = await addMember('Kim', 'member', { kind: 'guest', nameKey: null, email: null });
  ok(await muteMember(ann, { memberId: guest.id }, true));
  ok(await adoptGuest(guest, { ...(await addMember('Kimberly')), signedUpHere: true }));
  expect(ok(await loadMutedMembers(ann))).toMatchObject([{ name: 'Kimberly' }]);
});

test('deleting an account removes its saves and mutes, and those of it', async () => {
  const [hers, his] = [await seedComment(postId, null, ann, 'Hers'), await seedComment(postId, null, bob, 'His')];
  for (const [who, commentId] of [
    [ann, his],
    [bob, hers],
  ]) {
    ok(await saveComment(who, commentId, true));
    ok(await muteMember(who, { commentId }, true));
  }
  ok(await deleteAccount(ann, '', 'ip'));
  expect([await reader().select().from(savedComments), await reader().select().from(mutedMembers)]).toEqual([[], []]);
});

test('a default order applies where the URL names none, and links keep an order that differs from it', async () => {
  await seedMany(postId, 501, FLAT);
  ok(await choosePreferences(ann, { defaultSort: 'newest' }));
  ann = await reloaded(ann);
  expect([(await page(ann)).options.sort, (await page(bob)).options.sort]).toEqual(['newest', 'best']);
  expect((await page(ann, { sort: 'best' })).next.href).toContain('sort=best');
  expect((await page(bob, { sort: 'best' })).next.href).not.toContain('sort=');
});
