import { expect, test } from 'vitest';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { setLocked } from '../moderation/lock-and-pin';
import { search } from '../search/search';
import { addSampleIfEmpty } from '../site/sample';
import { deletePost } from './delete';
import { loadPostDetails } from './find';
import { loadDrafts, loadPosts } from './list';
import { createPost, editPost } from './write';

withEmptySite();

const titles = async (order?) => (await loadPosts(null, { page: 1, order })).items.map(({ title }) => title);

test('a draft exists only for its author and for admins, until it is published', async () => {
  const [ann, moderator, admin] = [
    await addMember('Ann'),
    await addMember('Mod', 'moderator'),
    await addMember('Boss', 'admin'),
  ];
  const id = ok(await createPost(ann, { title: 'Unready', body: 'text', isDraft: true }));
  for (const [viewer, sees] of [
    [ann, true],
    [admin, true],
    [moderator, false],
  ] as const) {
    expect([Boolean(await loadPostDetails(viewer, id)), (await loadDrafts(viewer, 1)).items.length]).toEqual([
      sees,
      Number(sees),
    ]);
  }
  expect([await titles(), (await search('unready', 1)).items]).toEqual([[], []]);
  expect(await postComment(moderator, { postId: id, body: 'x' })).toEqual(refusal('not-found'));
  ok(await editPost(ann, id, { title: 'Ready', body: 'text', revision: 0 }));
  expect(await titles()).toEqual(['Ready']);
});

test('limits are named, a resent post is stored once, and a stale edit is refused', async () => {
  const ann = await addMember('Ann');
  expect(await createPost(ann, { title: 'x'.repeat(301), body: '' })).toEqual(refusal('invalid', '300'));
  expect(await createPost(ann, { title: 'x', body: 'x'.repeat(500_001) })).toEqual(refusal('invalid', '500,000'));
  const [first, second] = await Promise.all([1, 2].map(() => createPost(ann, { title: 'Twice', body: '' })));
  expect(ok(first)).toBe(ok(second));
  ok(await editPost(ann, ok(first), { title: 'One', body: '', revision: 0 }));
  expect(await editPost(ann, ok(first), { title: 'Two', body: '', revision: 0 })).toEqual(refusal('conflict'));
  await setSettings({ postingRole: 'moderator' });
  expect(await createPost(ann, { title: 'No', body: '' })).toEqual(refusal('forbidden', 'Only moderators'));
});

test('the author of a locked post can neither rewrite it nor hide it as a draft', async () => {
  const ann = await addMember('Ann');
  const id = await seedPost(ann);
  ok(await setLocked(await addMember('Mod', 'moderator'), { postId: id }, true));
  for (const isDraft of [false, true]) {
    expect(await editPost(ann, id, { title: 'New', body: '', revision: 0, isDraft })).toEqual(
      refusal('forbidden', 'locked'),
    );
  }
  expect(await titles()).toEqual(['A test post']);
});

test('posts sort by date, by latest activity and by their number of comments', async () => {
  const ann = await addMember('Ann');
  const [discussed, active] = [await seedPost(ann, { title: 'discussed' }), await seedPost(ann, { title: 'active' })];
  await seedPost(ann, { title: 'new' });
  for (const [index, postId] of [discussed, discussed, active].entries()) {
    await new Promise((resolve) => setTimeout(resolve, 2));
    ok(await postComment(ann, { postId, body: `${index}` }));
  }
  for (const order of ['new', 'active', 'discussed']) expect((await titles(order))[0]).toBe(order);
});

test('the sample post is added once, and does not come back when deleted', async () => {
  await Promise.all([addSampleIfEmpty(), addSampleIfEmpty()]);
  expect(await titles()).toEqual([expect.stringContaining('sample')]);
  ok(await deletePost(await addMember('Boss', 'admin'), 1));
  await addSampleIfEmpty();
  expect(await titles()).toEqual([]);
});
