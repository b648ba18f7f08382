import { countDescendants } from '@/db/queries/comments/ancestry';
import { updateComment } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { countPinnedPosts, isPostPinned, setPostPin } from '@/db/queries/posts/post-pins';
import { updatePost } from '@/db/queries/posts/posts';
import { markRearranged } from '@/db/queries/posts/versions';
import { requireModerator, type Actor, type Viewer } from '../access/viewer';
import { commentToChange } from '../comments/find';
import { t } from '../core/language/translate';
import { MAX_PINNED_POSTS } from '../core/limits';
import { postToChange } from '../posts/find';
import { isTextPublic } from '../access/visibility';
import { refuse, type Result, write, writeConcurrently } from '../core/use-case';
import { loggedAs, record, UNCHANGED, type Logged } from '../moderation-log/record';

/** A whole post, or one comment's subtree. */
type LockTarget = { postId: number } | { commentId: number };

/** What changed, for the moderation log. Undefined if nothing did. */
type Change = { postId: number; commentId?: number; count: number } | undefined;

export async function applyLock(tx: Tx, actor: Viewer, target: LockTarget, locked: boolean): Promise<Change> {
  const lockedAt = locked ? Date.now() : null;
  if ('postId' in target) {
    const post = await postToChange(tx, actor, target.postId);
    if ((post.lockedAt !== null) === locked) return undefined;
    await updatePost(tx, post.id, { lockedAt });
    return { postId: post.id, count: post.commentCount };
  }
  const { comment } = await commentToChange(tx, actor, target.commentId);
  if ((comment.lockedAt !== null) === locked) return undefined;
  await updateComment(tx, comment, { lockedAt });
  const { visible } = await countDescendants(tx, comment.id, actor.id);
  return { postId: comment.postId, commentId: comment.id, count: visible + 1 };
}

export async function applyPin(tx: Tx, actor: Viewer, commentId: number, pinned: boolean): Promise<Change> {
  const { comment } = await commentToChange(tx, actor, commentId);
  if ((comment.pinnedAt !== null) === pinned) return undefined;
  if (pinned && (comment.parentId !== null || comment.status !== 'visible')) {
    refuse('invalid', t('Only a visible top-level comment can be pinned.'));
  }
  await updateComment(tx, comment, { pinnedAt: pinned ? Date.now() : null });
  await markRearranged(tx, [comment.postId]);
  return { postId: comment.postId, commentId, count: 1 };
}

export async function applyPostPin(tx: Tx, actor: Viewer, postId: number, pinned: boolean): Promise<Change> {
  const post = await postToChange(tx, actor, postId);
  if ((await isPostPinned(tx, postId)) === pinned) return undefined;
  if (pinned && !isTextPublic(post)) refuse('invalid', t('Only a post that readers can see can be pinned.'));
  if (pinned && (await countPinnedPosts(tx)) >= MAX_PINNED_POSTS)
    refuse(
      'conflict',
      t('The limit is {max, plural, one {# pinned post} other {# pinned posts}}. Unpin one first.', {
        max: MAX_PINNED_POSTS,
      }),
    );
  await setPostPin(tx, postId, pinned);
  return { postId, count: 0 };
}

export function setLocked(actor: Actor, target: LockTarget, locked: boolean, reason?: string): Promise<Result<Logged>> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    const change = await applyLock(tx, actor, target, locked);
    return change ? loggedAs(await record(tx, actor, locked ? 'lock' : 'unlock', { ...change, reason })) : UNCHANGED;
  });
}

export function setPinned(actor: Actor, commentId: number, pinned: boolean, reason?: string): Promise<Result<Logged>> {
  return writeConcurrently(async (tx) => {
    requireModerator(actor);
    const change = await applyPin(tx, actor, commentId, pinned);
    return change ? loggedAs(await record(tx, actor, pinned ? 'pin' : 'unpin', { ...change, reason })) : UNCHANGED;
  });
}

/** A pinned post is listed first on the front page. */
export function setPostPinned(actor: Actor, postId: number, pinned: boolean, reason?: string): Promise<Result<Logged>> {
  return write(async (tx) => {
    requireModerator(actor);
    const change = await applyPostPin(tx, actor, postId, pinned);
    return change ? loggedAs(await record(tx, actor, pinned ? 'pin' : 'unpin', { ...change, reason })) : UNCHANGED;
  });
}
