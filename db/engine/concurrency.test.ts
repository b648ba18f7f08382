// Invariants that concurrent writers could break. They must also hold on SQLite, where writers queue.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { vote } from '@/lib/comments/vote';
import { banMember } from '@/lib/moderation/members/members';
import { moveSubtree } from '@/lib/moderation/move';
import { restoreComment } from '@/lib/moderation/restore';
import { undo } from '@/lib/moderation/undo';
import { findFaults } from '@/lib/site/check';
import { CHAIN, countOf, FLAT, rowOf, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { engine, reader, transaction } from './connection';
import { lockPost } from '../queries/posts/posts';
import { touchPost } from '../queries/posts/versions';

withEmptySite();

const crowd = () => Promise.all([1, 2, 3, 4, 5, 6].map((index) => addMember(`Member ${index}`, 'moderator')));

test('replies and votes that race a subtree delete leave nothing visible below it, and exact counts', async () => {
  await setSettings({ commentsPerMinute: 1000 });
  const [members, post] = [await crowd(), await seedPost()];
  for (let round = 0; round < 15; round++) {
    const chain = await seedMany(post, 6, CHAIN);
    const races = members.flatMap((member, index) => [
      () => postComment(member, { parentId: chain[index], body: 'x' }),
      () => vote(member, chain[0], 1),
    ]);
    races.splice(round % races.length, 0, () => deleteComment(members[0], chain[0], { scope: 'subtree' }));
    // Starts them one event loop turn apart, because use cases differ in how soon they reach the database.
    const started = [];
    for (const race of races) started.push(race(), await nextTurn());
    await Promise.all(started);
    expect(await countOf(post)).toBe(0);
  }
  // If every reply or every vote had been refused, there would have been no race.
  const [[replies, votes]] = await reader().values(sql`select count(author_id), sum(ups) from comments`);
  expect([replies > 0, votes > 0, await findFaults()]).toEqual([true, true, []]);
});

test('of two opposite moves one is refused, within a post and across two, while replies arrive', async () => {
  const [[ann, bob, cy], posts] = [await crowd(), [await seedPost(), await seedPost()]];
  for (let round = 0; round < 10; round++) {
    const [[a], [b]] = [await seedMany(posts[0], 1, FLAT), await seedMany(posts[round % 2], 1, FLAT)];
    const [first, reply, second] = await Promise.all([
      moveSubtree(ann, a, { parentId: b }),
      postComment(cy, { parentId: a, body: 'x' }),
      moveSubtree(bob, b, { parentId: a }),
    ]);
    expect((await rowOf(ok(reply).id)).parentId).toBe(a);
    expect([first.ok !== second.ok, (await rowOf(a)).postId]).toEqual([true, (await rowOf(b)).postId]);
  }
  expect(await findFaults()).toEqual([]);
});

test('a rate limit holds across posts that are written to at once', async () => {
  await setSettings({ commentsPerMinute: 3 });
  const [ann, posts] = [await addMember('Ann'), await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(() => seedPost()))];
  const results = await Promise.all(posts.map((postId) => postComment(ann, { postId, body: 'x' })));
  expect(results.filter((result) => result.ok)).toHaveLength(3);
});

test.runIf(POSTGRES)('a deadlock is retried, and the work of the loser counts once', async () => {
  let holders = 0;
  const crossing = (first: string, second: string) =>
    transaction(async (tx) => {
      await engine().lock(tx, first);
      await tx.run(sql`insert into attempts (bucket, expires_at) values (${first}, 0)`);
      holders++;
      await expect.poll(() => holders).toBeGreaterThan(1);
      await engine().lock(tx, second);
    }, 'concurrent');
  await Promise.all([crossing('a', 'b'), crossing('b', 'a')]);
  expect([holders, await reader().values(sql`select bucket from attempts order by 1`)]).toEqual([3, [['a'], ['b']]]);
});

/** Runs `work` while a writer that has changed the post is in the middle of its transaction, as a long delete is. */
function whileChanging<Value>(postId: number, work: () => Promise<Value>) {
  return transaction(async (tx) => {
    await lockPost(tx, postId);
    await touchPost(tx, postId);
    return work();
  }, 'concurrent');
}

test.runIf(POSTGRES)(
  'a long change to one post holds up no reply, delete, restore, move or undo in others',
  async () => {
    const [[ann, bob], boss] = [await crowd(), await addMember('Boss', 'admin')];
    const [busy, one, other] = [await seedPost(), await seedPost(), await seedPost()];
    const [id] = await seedMany(one, 3, CHAIN);
    const { banning } = await whileChanging(busy, async () => {
      // This must run alone, so it waits, and nobody may get stuck behind it.
      const banning = banMember(boss, bob.id, {});
      ok(await postComment(ann, { parentId: id, body: 'x' }));
      ok(await undo(ann, ok(await deleteComment(ann, id, { scope: 'subtree' })).entryId));
      ok(await deleteComment(ann, id, { scope: 'subtree' }));
      ok(await restoreComment(ann, id, { scope: 'subtree' }));
      ok(await undo(ann, ok(await moveSubtree(ann, id, { postId: other })).entryId));
      return { banning };
    });
    ok(await banning);
    expect([await countOf(one), await findFaults()]).toEqual([4, []]);
  },
);

test('an undo that races moves of its comments, and replies to them, keeps every count exact', async () => {
  await setSettings({ commentsPerMinute: 1000 });
  const [[ann, bob, cy], posts] = [await crowd(), [await seedPost(), await seedPost(), await seedPost()]];
  for (let round = 0; round < 8; round++) {
    const chain = await seedMany(posts[0], 4, CHAIN);
    const { entryId } = ok(await deleteComment(ann, chain[1], { scope: 'subtree' }));
    ok(await moveSubtree(bob, chain[2], { postId: posts[1] }));
    const races = [
      () => moveSubtree(bob, chain[3], { postId: posts[2] }),
      () => postComment(cy, { parentId: chain[0], body: `${round}` }),
      () => moveSubtree(cy, chain[0], { postId: posts[1 + (round % 2)] }),
    ];
    races.splice(round % 4, 0, () => undo(ann, entryId));
    (await Promise.all(races.map((race) => race()))).forEach(ok);
  }
  expect([await reader().values(sql`select sum(comment_count) from posts`), await findFaults()]).toEqual([[[40]], []]);
});

test.runIf(POSTGRES)('`check` finds the log items that no foreign key guards', async () => {
  await transaction((tx) => tx.run(sql`insert into log_items values (7, 9, 'visible')`));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining('Log: entry 7') }]);
});
