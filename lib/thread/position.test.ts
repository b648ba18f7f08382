import { beforeEach, describe, expect, test } from 'vitest';
import { CHAIN, FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { deleteComment } from '../comments/delete';
import { moveSubtree } from '../moderation/move';
import { inReadingOrder } from './new-comments';
import { parseThreadOptions } from './options';
import { loadThreadPage } from './page';
import { relocationFromGone } from './position';
import { loadSubthreadPage } from './subthread';

withEmptySite();

let mod, postId;
beforeEach(async () => void ([mod, postId] = [await addMember('Mod', 'moderator'), await seedPost()]));

const options = (at, query) => parseThreadOptions({ sort: 'oldest', at: String(at), ...query });
const postAt = (at, query = {}) => loadThreadPage(null, postId, options(at, query));
const commentAt = (id, at, query = {}) => loadSubthreadPage(null, id, options(at, query));
const ids = (page) => inReadingOrder(page.comments).map(({ id }) => id);
const remove = async (id, scope = 'subtree') => ok(await deleteComment(mod, id, { scope }));

describe.each([0, 600])('after %i other comments', (others) => {
  beforeEach(() => seedMany(postId, others, FLAT));

  test('a comment that is deleted or hidden gives way to its nearest ancestor that is left', async () => {
    const chain = await seedMany(postId, 5, CHAIN);
    const held = await seedComment(postId, chain[0], 'Sam', 'held', { status: 'pending' });
    await remove(chain[2]);
    for (const query of [{}, { q: 'nothing' }, { q: 'nothing', only: '1' }]) {
      expect((await postAt(chain[4], query)).relocation).toEqual({ at: chain[1] });
      expect((await postAt(held, query)).relocation).toEqual({ at: chain[0] });
      const page = await postAt(chain[1], query);
      expect([page.relocation, ids(page).includes(chain[1])]).toEqual([undefined, true]);
    }
    expect((await commentAt(chain[0], chain[4])).relocation).toEqual({ at: chain[1] });
    expect(await relocationFromGone(null, chain[3], chain[4])).toEqual({ path: `/posts/${postId}`, at: chain[4] });
  });

  test('a top-level comment that is gone gives way to its neighbour, and a placeholder stays', async () => {
    const tops = await seedMany(postId, 4, FLAT);
    await seedComment(postId, tops[0], 'Sam', 'a reply');
    await remove(tops[0], 'comment');
    for (const id of [tops[1], tops[3]]) await remove(id);
    const relocations = [];
    for (const id of tops) relocations.push((await postAt(id)).relocation?.at);
    expect(relocations).toEqual([undefined, tops[2], undefined, tops[2]]);
  });

  test('a page shows the branch down to a comment past its last level, or leads to that comment’s own', async () => {
    const chain = await seedMany(postId, 60, CHAIN);
    for (const page of [await postAt(chain[25]), await commentAt(chain[0], chain[25])]) {
      expect([page.relocation, ids(page).at(-1)]).toEqual([undefined, chain[25]]);
    }
    expect((await postAt(chain[55])).relocation).toEqual({ path: `/comments/${chain[55]}`, at: chain[55] });
    expect((await commentAt(chain[55], chain[55])).relocation).toBeUndefined();
  });
});

test('a comment’s page opens at a reply on a later page, and leads to the post for a comment elsewhere', async () => {
  const [top, other] = await seedMany(postId, 2, FLAT);
  const last = (await seedMany(postId, 600, FLAT, top)).at(-1);
  expect(ids(await commentAt(top, last))).toContain(last);
  expect((await commentAt(top, other)).relocation).toEqual({ path: `/posts/${postId}`, at: other });
});

test('a filter shows the comment that the page is opened at, and does not count it as a match', async () => {
  const match = await seedComment(postId, null, 'Sam', 'lantern');
  const reply = await seedComment(postId, match, 'Sam', 'a reply');
  const page = await postAt(reply, { q: 'lantern' });
  expect([ids(page), page.matchCount]).toEqual([[match, reply], 1]);
});

test('a moved comment is followed, but nothing is said of one in a post that the reader cannot see', async () => {
  const [moved] = await seedMany(postId, 2, FLAT);
  ok(await moveSubtree(mod, moved, { postId: await seedPost() }, ''));
  expect((await postAt(moved)).relocation).toEqual({ path: `/comments/${moved}`, at: moved });
  const [secret] = await seedMany(await seedPost(mod, { status: 'draft' }), 1, FLAT);
  for (const at of [secret, 99_999]) expect((await postAt(at)).relocation).toBeUndefined();
  expect(await relocationFromGone(null, secret, secret)).toBeUndefined();
});
