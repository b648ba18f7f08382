import type { Selection } from '@/db/queries/comments/comment-status';
import { engine, reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import {
  eraseClearedProfiles,
  eraseComments,
  erasePostText,
  expirePost,
  postIdsRemovedBefore,
  selectBatch,
  selectIds,
} from '@/db/queries/moderation/erase';
import type { LogEntry } from '@/db/queries/moderation/log';
import { countCommentsByOthers } from '@/db/queries/posts/post-queue';
import { findPostHead, findPostHeads, type PostHead } from '@/db/queries/posts/posts';
import { requireAdmin, type Actor } from '../access/viewer';
import { commentToChange } from '../comments/find';
import { t } from '../core/language/translate';
import { loadSettings } from '../core/settings/settings';
import { DAY } from '../core/runtime/time';
import { attempt, refuse, write, type Result } from '../core/use-case';
import { nameComments, namePosts, type NamedComment, type NamedPost } from './read-log';
import { postIdsIn, record, REMOVED } from '../moderation-log/record';
import { entryToChange } from './undo';
import { digest } from '../core/runtime/token';
import { writeBatch } from '@/db/engine/batches';

/** Runs a use case that erases, then clears the copies that the database keeps for recovery. */
async function erasing<Value>(work: (tx: Tx) => Promise<Value>): Promise<Result<Value>> {
  const result = await write(work);
  if (result.ok) await engine().scrub();
  return result;
}

/**
 * Erases a deleted or spam comment for good: its text, its revisions and its words in the search index. Returns false
 * if it had been erased already.
 */
export function eraseComment(actor: Actor, id: number, reason?: string): Promise<Result<boolean>> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const { comment } = await commentToChange(tx, actor, id);
    if (!REMOVED.includes(comment.status))
      refuse('conflict', t('Delete the comment first. Only deleted text is erased.'));
    if (comment.erasedAt !== null) return false;
    await eraseComments(tx, [id]);
    await record(tx, actor, 'erase', { postId: comment.postId, commentId: id, count: 1, reason });
    return true;
  });
}

interface Erasable {
  /** Posts that are erased with their threads. For those in `texts`, only the title, text and author are erased. */
  threads: PostHead[];
  texts: PostHead[];
  /** Includes every comment in `threads`, whoever wrote it. */
  commentIds: number[];
}

/** What a logged action removed, unless it has been restored or erased. */
async function erasableOf(db: Db, { id: entryId, details, createdAt }: LogEntry): Promise<Erasable> {
  const posts = await findPostHeads(db, postIdsIn(details));
  const threads = posts.filter(({ removedAt }) => removedAt === createdAt);
  const texts = posts.filter(({ removedAt, textRemovedAt }) => removedAt !== createdAt && textRemovedAt === createdAt);
  const ids = new Set(await selectIds(db, { entryId, statuses: REMOVED }));
  for (const post of threads) for (const id of await selectIds(db, { postId: post.id })) ids.add(id);
  if (ids.size + threads.length + texts.length === 0)
    refuse('conflict', t('Nothing that this action removed is left to erase.'));
  return { threads, texts, commentIds: [...ids] };
}

function checksumOf({ threads, texts, commentIds }: Erasable): string {
  const sorted = (ids: number[]): number[] => ids.toSorted((one, other) => one - other);
  return digest([threads.map(({ id }) => id), texts.map(({ id }) => id), commentIds].map(sorted));
}

/** The confirmation page lists at most this many posts, and this many comments. */
const MAX_LISTED = 20;

export interface Erasure {
  /** A hash of the ids to be erased. */
  checksum: string;
  postCount: number;
  commentCount: number;
  /** How many of the comments are in an erased thread, and not by its post's author. */
  othersComments: number;
  posts: NamedPost[];
  comments: NamedComment[];
}

/** What `eraseRemoval` would erase. */
export function previewErasure(actor: Actor, entryId: number): Promise<Result<Erasure>> {
  return attempt(async () => {
    requireAdmin(actor);
    const erasable = await erasableOf(reader(), await entryToChange(reader(), actor, entryId));
    const { threads, texts, commentIds } = erasable;
    const threadIds = threads.map(({ id }) => id);
    const postIds = [...threadIds, ...texts.map(({ id }) => id)];
    return {
      checksum: checksumOf(erasable),
      postCount: postIds.length,
      commentCount: commentIds.length,
      othersComments: await countCommentsByOthers(reader(), threadIds),
      posts: await namePosts({ viewer: actor }, postIds, MAX_LISTED),
      comments: await nameComments({ viewer: actor }, commentIds, MAX_LISTED),
    };
  });
}

/**
 * Erases whatever a logged action removed, unless it has been restored. Returns the number of comments. It refuses if
 * `checksum`, from `previewErasure`, no longer matches.
 */
export function eraseRemoval(actor: Actor, entryId: number, checksum?: string): Promise<Result<number>> {
  return erasing(async (tx) => {
    requireAdmin(actor);
    const entry = await entryToChange(tx, actor, entryId);
    const erasable = await erasableOf(tx, entry);
    if (checksum && checksum !== checksumOf(erasable))
      refuse('conflict', t('Nothing was erased, because the list has changed since you read it. Load it again.'));
    const { threads, texts, commentIds } = erasable;
    for (const { id } of threads) await expirePost(tx, id);
    for (const { id } of texts) await erasePostText(tx, id);
    await eraseComments(tx, commentIds);
    const { postId, commentId, memberId } = entry;
    const details = { erasedPosts: threads.length + texts.length };
    await record(tx, actor, 'erase', { postId, commentId, memberId, count: commentIds.length, details });
    return commentIds.length;
  });
}

/** Erases removed comments in many short transactions, and returns their number. It stops early at the time `until`. */
export async function eraseInBatches(selection: Selection, until = Infinity): Promise<number> {
  let total = 0;
  for (;;) {
    const erased = await writeBatch(async (tx) => {
      const ids = await selectBatch(tx, { ...selection, statuses: REMOVED });
      await eraseComments(tx, ids);
      return ids.length;
    });
    if (erased === 0) return total;
    total += erased;
    if (Date.now() >= until) return total;
  }
}

/** Erases deleted text that is past the retention period. Returns the number of comments and posts. */
export async function eraseExpired(now: number): Promise<number> {
  const removedBefore = now - (await loadSettings()).eraseAfterDays * DAY;
  const isExpired = (time: number | null | undefined): boolean => typeof time === 'number' && time < removedBefore;
  await transaction((tx) => eraseClearedProfiles(tx, { before: removedBefore }));
  const postIds = await postIdsRemovedBefore(reader(), removedBefore);
  for (const id of postIds) {
    await writeBatch(async (tx) => {
      const post = await findPostHead(tx, id);
      if (isExpired(post?.removedAt)) await expirePost(tx, id);
      else if (isExpired(post?.textRemovedAt)) await erasePostText(tx, id);
    });
  }
  const total = postIds.length + (await eraseInBatches({ removedBefore }));
  if (total > 0) await engine().scrub();
  return total;
}
