import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { rowOf, seedComment, seedPost } from '@/test/seed';
import { addMember, ok, POSTGRES, refusal, withEmptySite } from '@/test/site';
import { deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { deletePost } from '../posts/delete';
import { findFaults } from '../site/check';
import { cleanUp } from '../jobs/clean-up';
import { config } from '../core/config/config';
import { DAY } from '../core/runtime/time';
import { eraseComment } from './erase';
import { restoreComment } from './restore';
import { loadAllComments } from './review';
import { undo } from './undo';

withEmptySite();

let admin, ann, postId, id;
beforeEach(async () => {
  [admin, ann, postId] = [await addMember('Boss', 'admin'), await addMember('Ann'), await seedPost()];
  id = await seedComment(postId, null, ann, 'zqxsecret first');
  ok(await editComment(ann, id, { body: 'zqxsecret second', revision: 0 }));
});

afterEach(() => void vi.useRealTimers());

function cleanUpAfter(days: number) {
  vi.setSystemTime(Date.now() + days * DAY);
  return cleanUp();
}

const findable = async () => ok(await loadAllComments(admin, { words: 'zqxsecret' }, 1)).items.length;

/** Always false on PostgreSQL, whose files are not in the data folder. */
function isOnDisk(): boolean {
  const folder = config().THICKET_DATA_DIR;
  return readdirSync(folder).some((name) => readFileSync(join(folder, name)).includes('zqxsecret'));
}

test('an admin erases deleted text at once, from revisions, from the index and from the files', async () => {
  expect(await eraseComment(admin, id)).toEqual(refusal('conflict', 'Delete the comment first'));
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  expect([await findable(), isOnDisk()]).toEqual([1, !POSTGRES]);
  ok(await eraseComment(admin, id));
  expect([await findable(), isOnDisk()]).toEqual([0, false]);
  expect(await restoreComment(admin, id, { scope: 'comment' })).toEqual(refusal('conflict', 'erased'));
});

test('deleted text is kept for 30 days and erased after', async () => {
  const kept = await seedComment(postId, null, ann, 'still visible');
  ok(await deleteComment(ann, id, { scope: 'comment' }));
  await cleanUpAfter(29);
  expect(await findable()).toBe(1);
  await cleanUpAfter(2);
  expect([await findable(), (await rowOf(id)).body, (await rowOf(kept)).body]).toEqual([0, '', 'still visible']);
});

test('a deleted post is erased with its thread', async () => {
  ok(await deletePost(admin, postId));
  expect(isOnDisk()).toBe(!POSTGRES);
  await cleanUpAfter(31);
  expect([(await rowOf(id)).body, isOnDisk(), await findFaults()]).toEqual(['', false, []]);
  expect(await undo(admin, 1)).toEqual(refusal('conflict', 'erased for good'));
});

test('of several instances, one takes each hour’s clean-up', async () => {
  expect((await Promise.all([cleanUp(), cleanUp(), cleanUp()])).filter(Boolean)).toHaveLength(1);
  expect(await cleanUpAfter(1 / 23)).toBe(true);
});
