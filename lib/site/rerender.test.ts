import { beforeEach, expect, test } from 'vitest';
import { listRevisions, insertRevision } from '@/db/queries/comments/comments';
import { reader, transaction } from '@/db/engine/connection';
import { findPost, updatePost } from '@/db/queries/posts/posts';
import { replaceRendering, textsAfter } from '@/db/queries/site/rerendering';
import { rerenderings } from '@/db/schema';
import { FLAT, rowOf, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { changeName } from '../auth/change-account';
import { editComment } from '../comments/edit';
import { postComment } from '../comments/reply';
import { unreadCount } from '../accounts/inbox';
import { search } from '../search/search';
import { rerenderStored } from './rerender';

withEmptySite();

const OLD = { html: '<p>As a release stored it</p>' };

let ann, bob, postId;
beforeEach(async () => {
  [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  postId = await seedPost();
  // As an earlier release leaves it.
  await transaction(async (tx) => void (await tx.delete(rerenderings)));
});

test('posts, comments and history are rendered anew and found, without counting as edits or notifying', async () => {
  const body = '@Ann\n\n[Edit]: typo';
  const post = await seedPost(bob, { body });
  await transaction((tx) => updatePost(tx, post, OLD, 'old'));
  await seedMany(postId, 250, FLAT);
  const id = await seedComment(postId, null, bob, body, { ...OLD, revision: 1 });
  await transaction((tx) => insertRevision(tx, { commentId: id, revision: 0, writtenAt: Date.now(), body, ...OLD }));
  const [commentBefore, postBefore] = [await rowOf(id), await findPost(reader(), post)];

  await rerenderStored();
  const html = `<p><a href="/members/${ann.id}" class="mention">@Ann</a></p>\n<p>[Edit]: typo</p>`;
  const changed = { html, referents: { members: { Ann: ann.id } }, version: expect.any(Number) };
  expect(await rowOf(id)).toEqual({ ...commentBefore, ...changed });
  expect(await findPost(reader(), post)).toEqual({ ...postBefore, ...changed, contentVersion: expect.any(Number) });
  expect(await listRevisions(reader(), id, { limit: 1, offset: 0 })).toMatchObject([{ html }]);
  expect((await rowOf(id)).version).toBeGreaterThan(commentBefore.version);
  expect([(await search('typo', 1)).items.length, await unreadCount(ann)]).toEqual([2, 0]);
});

test('it happens once, goes on where it was stopped, and can run on two instances at once', async () => {
  const first = await seedComment(postId, null, bob, 'First', OLD);
  await seedMany(postId, 300, FLAT);
  const last = await seedComment(postId, null, bob, 'Last', OLD);
  const stopping = new AbortController();
  const running = rerenderStored(stopping.signal);
  while ((await rowOf(first)).html === OLD.html) await new Promise(setImmediate);
  stopping.abort();
  await running;
  expect((await rowOf(last)).html).toBe(OLD.html);

  await Promise.all([rerenderStored(), rerenderStored()]);
  const later = await seedComment(postId, null, bob, 'Later', OLD);
  await rerenderStored();
  expect([(await rowOf(last)).html, (await rowOf(later)).html]).toEqual(['<p>Last</p>', OLD.html]);
});

test('an old mention goes to nobody who joined later, nor from an imported comment', async () => {
  const ids = [
    await seedComment(postId, null, bob, '@Ann', { createdAt: 1 }),
    await seedComment(postId, null, 'Other', '@Ann'),
  ];
  await rerenderStored();
  for (const id of ids) expect((await rowOf(id)).html).toBe('<p>@Ann</p>');
});

test('the maths setting reaches stored texts, and their mentions keep their members', async () => {
  await rerenderStored();
  const { id } = ok(await postComment(bob, { postId, body: '@Ann $x$' }));
  const { html } = await rowOf(id);
  ok(await changeName(ann, 'Anna'));
  await setSettings({ maths: 'on' });
  await rerenderStored();
  expect((await rowOf(id)).html).toMatch(new RegExp(`/members/${ann.id}.*<math`));
  await setSettings({ maths: 'off' });
  await rerenderStored();
  expect((await rowOf(id)).html).toBe(html);
});

test('an edit made while a batch is being rendered stands', async () => {
  const id = await seedComment(postId, null, bob, 'Before', OLD);
  const [read] = await textsAfter(reader(), 'comments', { lastId: 0 }, 1);
  ok(await editComment(bob, id, { body: 'After', revision: 0 }));
  await transaction((tx) => replaceRendering(tx, 'comments', read, 'before'));
  expect((await rowOf(id)).html).toBe('<p>After</p>');
});

test('the names that a release accepted keep their lookalikes from being taken', async () => {
  await addMember('\u0441at');
  await rerenderStored();
  expect(await changeName(bob, 'cat')).toEqual(refusal('conflict', 'taken'));
});
