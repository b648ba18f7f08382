import { engine, reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { eraseComments, erasePost, postIdsRemovedBefore, selectIds } from '@/db/erase';
import { findPostHead } from '@/db/posts';
import { requireAdmin, type Actor } from '../accounts/viewer';
import { commentToChange } from '../comments/find';
import { loadSettings } from '../site/settings';
import { DAY } from '../time';
import { refuse, write, type Result } from '../use-case';
import { record, REMOVED } from './record';
import { entryToChange } from './undo';

/** Small enough that replies get their turn during a large clean-up. */
const BATCH = 200;

/** Runs a use case that erases, then clears the copies that the database keeps for recovery. */
export async function erasing<Value>(work: (tx: Tx) => Promise<Value>): Promise<Result<Value>> {
  const result = await write(work);
  if (result.ok) await engine().scrub();
  return result;
}

/** Erases a deleted or spam comment for good: its text, its revisions and its words in the search index. */
export function eraseComment(actor: Actor, id: number, reason?: string): Promise<Result> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const { comment } = await commentToChange(tx, actor, id);
    if (!REMOVED.includes(comment.status)) refuse('conflict', 'Delete the comment first. Only deleted text is erased.');
    if (comment.erasedAt !== null) return;
    await eraseComments(tx, [id]);
    await record(tx, actor, 'erase', { postId: comment.postId, commentId: id, count: 1, reason });
  });
}

/** Erases all that a logged action removed and that is still removed. Returns the number of comments. */
export function eraseRemoval(actor: Actor, entryId: number): Promise<Result<number>> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const { postId, commentId, memberId, details, createdAt } = await entryToChange(tx, actor, entryId);
    const ids = await selectIds(tx, { entryId, statuses: REMOVED });
    await eraseComments(tx, ids);
    let [count, posts] = [ids.length, 0];
    for (const [id] of details.posts ?? []) {
      if ((await findPostHead(tx, id))?.removedAt !== createdAt) continue;
      count += await erasePost(tx, id);
      posts++;
    }
    if (count + posts === 0) refuse('conflict', 'Nothing that this action removed is left to erase.');
    await record(tx, actor, 'erase', { postId, commentId, memberId, count });
    return count;
  });
}

/** Erases what was deleted longer ago than the site keeps it. Returns the number of comments and posts. */
export async function eraseExpired(now: number, betweenBatches: () => Promise<void>): Promise<number> {
  const removedBefore = now - (await loadSettings()).eraseAfterDays * DAY;
  let total = 0;
  for (const id of await postIdsRemovedBefore(reader(), removedBefore)) {
    total += await transaction(async (tx) =>
      (await postIdsRemovedBefore(tx, removedBefore)).includes(id) ? 1 + (await erasePost(tx, id)) : 0,
    );
    await betweenBatches();
  }
  for (let erased = BATCH; erased === BATCH; total += erased) {
    erased = await transaction(async (tx) => {
      const ids = await selectIds(tx, { removedBefore, statuses: REMOVED }, BATCH);
      await eraseComments(tx, ids);
      return ids.length;
    });
    await betweenBatches();
  }
  if (total > 0) await engine().scrub();
  return total;
}
