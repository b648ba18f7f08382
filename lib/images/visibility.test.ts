// An image is as visible as the texts that show it.
import { sql } from 'drizzle-orm';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findImages } from '@/db/queries/site/images';
import { SETTLED, uploaded } from '@/test/images';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { deleteAccount } from '../accounts/delete-account';
import { downloadOwnData } from '../accounts/own-data';
import { deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { postComment } from '../comments/reply';
import { eraseComment, eraseExpired } from '../moderation/erase';
import { judge } from '../moderation/judge';
import { undo } from '../moderation/undo';
import { deletePost } from '../posts/delete';
import { createPost, editPost } from '../posts/write';
import { findFaults } from '../site/check';
import { DAY } from '../core/runtime/time';
import { imageResponse } from './serve';
import { discardAbandonedImages } from './uses';

withEmptySite();

let ann, bob, mod, admin, postId, image;
beforeEach(async () => {
  [ann, bob] = [await addMember('Ann', 'member', SETTLED), await addMember('Bob')];
  [mod, admin] = [await addMember('Mod', 'moderator'), await addMember('Admin', 'admin')];
  postId = await seedPost();
  await seedComment(postId, null, ann, 'An earlier comment');
  image = await uploaded(ann);
});
afterEach(async () => expect(await findFaults()).toEqual([]));

async function seenBy({ name } = image) {
  const who = [];
  for (const actor of [null, ann, bob, mod]) if (await imageResponse(actor, name)) who.push(actor?.name ?? 'anyone');
  return who.includes('anyone') ? 'anyone' : who.join();
}
const exists = async ({ name } = image) => (await findImages(reader(), [name])).length > 0;
const comment = async (author, body: string) => ok(await postComment(author, { postId, body }));

test('it is shown, deleted, restored and erased with its comment', async () => {
  expect(await seenBy()).toBe('Ann');
  const { id } = await comment(ann, image.markdown);
  expect([await seenBy(), (await rowOf(id)).html.includes('<img')]).toEqual(['anyone', true]);
  const { entryId } = ok(await deleteComment(mod, id, { scope: 'comment' }));
  expect(await seenBy()).toBe('Mod');
  ok(await undo(mod, entryId));
  expect(await seenBy()).toBe('anyone');
  ok(await deleteComment(mod, id, { scope: 'comment' }));
  ok(await eraseComment(admin, id));
  expect([await exists(), (await rowOf(id)).referents]).toEqual([false, null]);
});

test('it goes with the thread that its comment is in', async () => {
  await comment(ann, image.markdown);
  ok(await deletePost(mod, postId, { scope: 'thread' }));
  expect(await seenBy()).toBe('');
});

test('in a post it follows the draft, the hold, the edit and the erasing', async () => {
  const post = { title: 'A sample', body: image.markdown };
  const id = ok(await createPost(ann, { ...post, isDraft: true }));
  expect(await seenBy()).toBe('Ann');
  await setSettings({ premoderation: 'all' });
  ok(await editPost(ann, id, { ...post, revision: 0 }));
  expect(await seenBy()).toBe('Ann,Mod');
  ok(await judge(mod, { postIds: [id] }, 'approve'));
  expect(await seenBy()).toBe('anyone');

  await setSettings({ premoderation: 'off' });
  const other = await uploaded(ann);
  ok(await editPost(ann, id, { ...post, body: other.markdown, revision: 1 }));
  expect([await seenBy(), await seenBy(other)]).toEqual(['Ann', 'anyone']);
  await seedComment(id, null, bob, 'This keeps the thread');
  ok(await deletePost(ann, id, {}));
  expect(await seenBy(other)).toBe('Mod');
  await eraseExpired(Date.now() + 31 * DAY);
  expect(await exists(other)).toBe(false);
});

test('a new member’s image is held, however it gets into the text, and only once', async () => {
  const [first, second] = [await uploaded(bob), await uploaded(bob)];
  const { id } = await comment(bob, 'Only words');
  expect(ok(await editComment(bob, id, { body: first.markdown, revision: 0 })).isPending).toBe(true);
  expect(await seenBy(first)).toBe('Bob,Mod');
  // The moderator approves the second image, and never sees the first.
  ok(await editComment(bob, id, { body: second.markdown, revision: 1 }));
  ok(await judge(mod, { commentIds: [id] }, 'approve'));
  expect([await seenBy(first), await seenBy(second)]).toEqual(['Bob', 'anyone']);
  expect(ok(await editComment(bob, id, { body: `Look: ${second.markdown}`, revision: 2 })).isPending).toBe(false);

  const draft = { title: 'A sample', body: first.markdown };
  ok(await editPost(bob, ok(await createPost(bob, { ...draft, isDraft: true })), { ...draft, revision: 0 }));
  expect(await seenBy(first)).toBe('Bob,Mod');
  await setSettings({ newMemberImages: 'shown' });
  expect((await comment(bob, first.markdown)).isPending).toBe(false);
});

test('the public history of a comment keeps an image that an edit took out', async () => {
  const { id } = await comment(ann, image.markdown);
  ok(await editComment(ann, id, { body: 'No image', revision: 0 }));
  await discardAbandonedImages(Date.now() + 8 * DAY);
  expect(await seenBy()).toBe('anyone');
});

test('another member’s text only links to it, and cannot keep it in sight', async () => {
  const { id } = await comment(mod, image.markdown);
  expect([(await rowOf(id)).html.includes('<img'), await seenBy()]).toEqual([false, 'Ann']);
});

test('erasing one of two comments that show it leaves it to the other', async () => {
  const [{ id }] = [await comment(ann, image.markdown), await comment(ann, `Again ${image.markdown}`)];
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  ok(await eraseComment(admin, id));
  expect(await seenBy()).toBe('anyone');
});

test('an unused upload is cleaned up after a week, and a text that names it then is refused', async () => {
  expect(await discardAbandonedImages(Date.now() + 6 * DAY)).toBe(0);
  expect(await discardAbandonedImages(Date.now() + 8 * DAY)).toBe(1);
  expect(await postComment(ann, { postId, body: image.markdown })).toEqual(refusal('invalid', 'no longer exists'));
});

test('a member’s own data has their images, and deleting the account erases them, used or not', async () => {
  const unused = await uploaded(ann);
  await comment(ann, image.markdown);
  let json = '';
  for await (const chunk of ok(await downloadOwnData(ann))) json += chunk;
  const base64 = (await imageResponse(ann, image.name)).body.toString('base64');
  expect(JSON.parse(json).images).toMatchObject([{ path: image.path, base64 }, { path: unused.path }]);
  ok(await deleteAccount(ann, '', ''));
  expect([await exists(), await exists(unused)]).toEqual([false, false]);
});

test('check finds a text that has lost its image', async () => {
  const { id } = await comment(ann, image.markdown);
  await transaction((tx) => tx.run(sql`update image_uses set comment_id = null`));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining(`comment ${id} shows an image`) }]);
  await transaction((tx) => tx.run(sql`update image_uses set comment_id = ${id}`));
});
