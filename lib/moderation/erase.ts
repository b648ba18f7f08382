import { setTimeout as sleep } from 'node:timers/promises';
import type { Selection } from '@/db/comment-status';
import { engine, reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import {
  eraseClearedProfiles,
  eraseComments,
  erasePostText,
  expirePost,
  postIdsRemovedBefore,
  selectBatch,
  selectIds,
} from '@/db/erase';
import { findPostHead, findPostHeads } from '@/db/posts';
import { requireAdmin, type Actor } from '../accounts/viewer';
import { commentToChange } from '../comments/find';
import { t } from '../language/translate';
import { loadSettings } from '../site/settings';
import { DAY } from '../time';
import { refuse, write, type Result } from '../use-case';
import { postIdsIn, record, REMOVED } from './record';
import { entryToChange } from './undo';

/** Runs a use case that erases, then clears the copies that the database keeps for recovery. */
async function erasing<Value>(work: (tx: Tx) => Promise<Value>): Promise<Result<Value>> {
  const result = await write(work);
  if (result.ok) await engine().scrub();
  return result;
}

/** Erases a deleted or spam comment for good: its text, its revisions and its words in the search index. */
export function eraseComment(actor: Actor, id: number, reason?: string): Promise<Result> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const { comment } = await commentToChange(tx, actor, id);
    if (!REMOVED.includes(comment.status))
      refuse('conflict', t('Delete the comment first. Only deleted text is erased.'));
    if (comment.erasedAt !== null) return;
    await eraseComments(tx, [id]);
    await record(tx, actor, 'erase', { postId: comment.postId, commentId: id, count: 1, reason });
  });
}

/** Erases whatever a logged action removed, unless it has been restored. Returns the number of comments. */
export function eraseRemoval(actor: Actor, entryId: number): Promise<Result<number>> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const { postId, commentId, memberId, details, createdAt } = await entryToChange(tx, actor, entryId);
    const ids = new Set(await selectIds(tx, { entryId, statuses: REMOVED }));
    const posts = (await findPostHeads(tx, postIdsIn(details))).filter(
      ({ removedAt, textRemovedAt }) => removedAt === createdAt || textRemovedAt === createdAt,
    );
    for (const post of posts) {
      const withThread = post.removedAt === createdAt;
      if (withThread) for (const id of await selectIds(tx, { postId: post.id })) ids.add(id);
      await (withThread ? expirePost : erasePostText)(tx, post.id);
    }
    await eraseComments(tx, [...ids]);
    if (ids.size + posts.length === 0) refuse('conflict', t('Nothing that this action removed is left to erase.'));
    await record(tx, actor, 'erase', { postId, commentId, memberId, count: ids.size });
    return ids.size;
  });
}

/** Yields the database and the event loop to other requests for a moment. */
export function pause(): Promise<void> {
  return sleep(2);
}

/** Erases removed comments in many short transactions, and returns their number. It stops early at the time `until`. */
export async function eraseInBatches(selection: Selection, until = Infinity): Promise<number> {
  let total = 0;
  for (;;) {
    const erased = await transaction(async (tx) => {
      const ids = await selectBatch(tx, { ...selection, statuses: REMOVED });
      await eraseComments(tx, ids);
      return ids.length;
    });
    if (erased === 0) return total;
    total += erased;
    if (Date.now() >= until) return total;
    await pause();
  }
}

/** Erases deleted text that is past the retention period. Returns the number of comments and posts. */
export async function eraseExpired(now: number): Promise<number> {
  const removedBefore = now - (await loadSettings()).eraseAfterDays * DAY;
  const isExpired = (time: number | null | undefined): boolean => typeof time === 'number' && time < removedBefore;
  await transaction((tx) => eraseClearedProfiles(tx, { before: removedBefore }));
  const postIds = await postIdsRemovedBefore(reader(), removedBefore);
  for (const id of postIds) {
    await transaction(async (tx) => {
      const post = await findPostHead(tx, id);
      if (isExpired(post?.removedAt)) await expirePost(tx, id);
      else if (isExpired(post?.textRemovedAt)) await erasePostText(tx, id);
    });
    await pause();
  }
  const total = postIds.length + (await eraseInBatches({ removedBefore }));
  if (total > 0) await engine().scrub();
  return total;
}
