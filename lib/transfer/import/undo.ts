// Undoes an import in short transactions. An interrupted undo can be run again.
import { engine, reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { erasePostText, expirePost, LONG_AGO } from '@/db/queries/moderation/erase';
import { findPost, updatePost } from '@/db/queries/posts/posts';
import { findImport, undoneImports, updateImport } from '@/db/queries/transfer/imports';
import { hasCommentsLeft, isUndoneKey, undoneKey, withdrawComments } from '@/db/queries/transfer/undo';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { eraseInBatches } from '@/lib/moderation/erase';
import { attempt, unwrap, type Result } from '@/lib/core/use-case';
import { listEarlierImports, noSuchImport } from './history';
import { holdsId, inPieces } from './id-ranges';
import { writeBatch } from '@/db/engine/batches';

const COMMENTS_PER_BATCH = 1_000;
const POSTS_PER_BATCH = 20;
/** Erasing is much slower than hiding. A request erases for this long, and the hourly clean-up does the rest. */
const ERASING_MS = 5_000;

export interface Undone {
  commentCount: number;
  postCount: number;
  /** The import's posts that stay, because they have other comments or have been edited here. */
  keptPostCount: number;
}

export function undoImport(actor: Actor, id: number): Promise<Result<Undone>> {
  return attempt(async () => {
    requireAdmin(actor);
    const undone = unwrap(await revertImport(id));
    await eraseUndone(ERASING_MS);
    return undone;
  });
}

/** Erases the comments that undos have hidden, for at most this long. */
export async function eraseUndone(ms = Infinity): Promise<void> {
  await eraseInBatches({ removedBefore: LONG_AGO + 1 }, Date.now() + ms);
  await engine().scrub();
}

/** Hides the comments and erases the posts, without a permission check. Undoing an import again changes nothing. */
export function revertImport(id: number): Promise<Result<Undone>> {
  return attempt(async () => {
    await listEarlierImports();
    const { status, postIds, commentIds } = await transaction(async (tx) => {
      const row = (await findImport(tx, id)) ?? noSuchImport();
      if (row.status !== 'undone') await updateImport(tx, id, { status: 'undoing', fingerprint: null });
      return row;
    });
    const undone = { commentCount: 0, postCount: 0, keptPostCount: 0 };
    if (status === 'undone') return undone;

    const touched = new Set<number>();
    for (const range of inPieces(commentIds, COMMENTS_PER_BATCH)) {
      for (const [postId, count] of await writeBatch((tx) => withdrawComments(tx, range))) {
        touched.add(postId);
        undone.commentCount += count;
      }
    }
    for (const [first, last] of inPieces(postIds, POSTS_PER_BATCH)) {
      await writeBatch(async (tx) => {
        for (let postId = first; postId <= last; postId++) {
          const outcome = await withdrawPost(tx, postId);
          if (outcome) undone[outcome]++;
        }
      });
    }
    // An earlier undo may have kept a post only for the comments that have just gone.
    const leftOver = (await undoneImports(reader())).flatMap((earlier) => earlier.postIds);
    for (const postId of touched) {
      if (!holdsId(leftOver, postId) || holdsId(postIds, postId) || (await hasCommentsLeft(reader(), postId))) continue;
      if ((await writeBatch((tx) => withdrawPost(tx, postId))) === 'postCount') undone.postCount++;
    }
    await transaction((tx) => updateImport(tx, id, { status: 'undone' }));
    return undone;
  });
}

/** Returns the counter to increment, or undefined if the post is already gone. */
async function withdrawPost(tx: Tx, id: number): Promise<'postCount' | 'keptPostCount' | undefined> {
  const post = await findPost(tx, id);
  if (!post?.importKey) return undefined;
  if (post.revision > 0 && post.erasedAt === null) return 'keptPostCount';
  if (await hasCommentsLeft(tx, id)) {
    // A post without a text of its own is only its page's thread, and needs no placeholder.
    if (post.body !== '' && !isUndoneKey(post.importKey)) {
      await updatePost(tx, id, { importKey: undoneKey(post.importKey) });
      await erasePostText(tx, id);
    }
    return 'keptPostCount';
  }
  // The keys are cleared, because a deleted post that has them blocks new comments on its page.
  await updatePost(tx, id, { status: 'deleted', importKey: null, urlKey: null, embedKey: null });
  await expirePost(tx, id);
  return 'postCount';
}
