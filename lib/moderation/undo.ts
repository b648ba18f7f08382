import { isDeepStrictEqual } from 'node:util';
import { countItems, revertStatus } from '@/db/comment-status';
import { findComment, updateComment } from '@/db/comments';
import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { reopenFlags } from '@/db/flags';
import { deleteLinks } from '@/db/links';
import { findEntry, updateEntry, type LogEntry } from '@/db/log';
import { findMember, updateMember } from '@/db/members';
import { positionsOf } from '@/db/moves';
import { findPostHead, findPostHeads, updatePost } from '@/db/posts';
import { countStoredComments } from '@/db/thread';
import type { LogDetails } from '@/db/vocabulary';
import { isAdmin, isModerator, requireAdmin, requireModerator, type Actor, type Viewer } from '../accounts/viewer';
import { t } from '../language/translate';
import { canReadPost } from '../posts/permissions';
import { textStatusOf } from '../posts/shown';
import { attempt, refuse, type Result } from '../use-case';
import { emit } from '../webhooks/emit';
import { restoreProfile } from './clear-profile';
import { reverseAssignment } from './imported-authors';
import { applyLock, applyPin, applyPostPin } from './lock-and-pin';
import { concernsOnlyComments, lockThreadsOf } from './lock-threads';
import { assignRole, banOf, keepingAnAdmin, memberToChange } from './members';
import { relocate } from './move';
import { holdPost } from './others-words';
import { announceAll, impossible, postIdsIn } from './record';
import { reverseRename, reverseRetag } from './tags';

export async function entryToChange(tx: Tx, actor: Viewer, id: number): Promise<LogEntry> {
  const entry = (await findEntry(tx, id)) ?? refuse('not-found', t('That log entry does not exist.'));
  const post = entry.postId === null ? undefined : await findPostHead(tx, entry.postId);
  const concernsDraft = post?.status === 'draft' || entry.details.posts?.some(([, status]) => status === 'draft');
  if (concernsDraft && !isAdmin(actor)) refuse('forbidden', t('This concerns a draft, so only admins can act on it.'));
  return entry;
}

/**
 * Whether to offer Undo beside a confirmation. Only for the actor's own action, so that a forged link cannot trick them
 * into undoing another.
 */
export async function offersUndo(actor: Actor, entryId: number): Promise<boolean> {
  const entry = isModerator(actor) ? await findEntry(reader(), entryId) : undefined;
  return entry !== undefined && entry.actorId === actor?.id && entry.undoneAt === null;
}

/**
 * Reverses the parts of an action that no later action has overridden, and returns how many comments changed. If
 * nothing is left to reverse, it refuses with the reason. Repeating an undo changes nothing.
 */
export function undo(actor: Actor, entryId: number): Promise<Result<number>> {
  return attempt(async () => {
    requireModerator(actor);
    const found = await findEntry(reader(), entryId);
    const staysInThreads = found !== undefined && concernsOnlyComments(found);
    const work = async (tx: Tx): Promise<number> => {
      if (staysInThreads) await lockThreadsOf(tx, found);
      const entry = await entryToChange(tx, actor, entryId);
      if (entry.undoneAt !== null) return 0;
      const count = await reverse(tx, actor, entry);
      await updateEntry(tx, entryId, { undoneAt: Date.now(), undoneBy: actor.id });
      return count;
    };
    return transaction(work, staysInThreads ? 'concurrent' : 'alone');
  });
}

async function reverse(tx: Tx, actor: Viewer, entry: LogEntry): Promise<number> {
  const { kind, details, postId, commentId, memberId } = entry;
  switch (kind) {
    case 'erase':
      return impossible(t('This cannot be undone: erased text is gone for good.'));
    case 'reset-factors':
      return impossible(t('This cannot be undone: only the member can add a second factor.'));
    case 'lock':
    case 'unlock': {
      const target = commentId === null ? { postId: postId ?? 0 } : { commentId };
      const change = await applyLock(tx, actor, target, kind === 'unlock');
      return (
        change?.count ??
        impossible(
          kind === 'lock'
            ? t('This cannot be undone: it has been unlocked since.')
            : t('This cannot be undone: it has been locked since.'),
        )
      );
    }
    case 'pin':
    case 'unpin': {
      const change = await (commentId === null
        ? applyPostPin(tx, actor, postId ?? 0, kind === 'unpin')
        : applyPin(tx, actor, commentId, kind === 'unpin'));
      return (
        change?.count ??
        impossible(
          kind === 'pin'
            ? t('This cannot be undone: it has been unpinned or moved since.')
            : t('This cannot be undone: it has been pinned since.'),
        )
      );
    }
    case 'role': {
      requireAdmin(actor);
      const member = await memberToChange(tx, actor, memberId ?? 0);
      if (member.role !== details.role?.after)
        impossible(t('This cannot be undone: the member’s role has changed since.'));
      await assignRole(tx, member.id, details.role.before);
      return 0;
    }
    case 'reset-link':
      await deleteLinks(tx, 'reset', (await memberToChange(tx, actor, memberId ?? 0)).id);
      return 0;
    case 'retag':
      await reverseRetag(tx, actor, entry);
      return 0;
    case 'rename-tag':
      await reverseRename(tx, entry);
      return 0;
    case 'clear-profile':
      await restoreProfile(tx, actor, entry);
      return 0;
    case 'assign-author':
      return reverseAssignment(tx, actor, entry);
    default:
      return reverseParts(tx, actor, entry);
  }
}

/**
 * Reverses any other kind of entry. Each combines some of: a change of status, a move, deleted or approved posts, a ban
 * and dismissed flags.
 */
async function reverseParts(tx: Tx, actor: Viewer, entry: LogEntry): Promise<number> {
  const { move, ban, flags = [], postFlags = [] } = entry.details;
  const { count, arrived } = await revertStatus(tx, entry.id);
  const moved = move ? await moveBack(tx, actor, entry.id, move) : 0;
  const posts = (await restorePosts(tx, entry)) + (await holdAgain(tx, entry));
  const banReversed = ban && (await reverseBan(tx, actor, entry.memberId ?? 0, ban));
  await reopenFlags(tx, 'comment', flags);
  await reopenFlags(tx, 'post', postFlags);
  await announceAll(tx, arrived);
  if (entry.kind === 'restore' && count > 0) await emit(tx, 'comment.removed', entry.id);
  if (count > 0 || moved > 0 || posts > 0 || banReversed || flags.length + postFlags.length > 0) return count + moved;

  if (ban) impossible(t('This cannot be undone: the member’s ban has been changed since.'));
  const [post] = await findPostHeads(tx, postIdsIn(entry.details));
  if (post)
    impossible(
      post.erasedAt
        ? t('This cannot be undone: the post has been erased for good.')
        : t('This cannot be undone: later actions have changed the post.'),
    );
  const { total, erased } = await countItems(tx, entry.id);
  return impossible(
    erased === total
      ? t('This cannot be undone: the text has been erased for good.')
      : t('This cannot be undone: later actions have changed those comments.'),
  );
}

async function moveBack(
  tx: Tx,
  actor: Viewer,
  entryId: number,
  move: NonNullable<LogDetails['move']>,
): Promise<number> {
  const { ids, from, to, newPost, pinnedAt } = move;
  // Replies follow their parent to another post, so the post is compared only for top-level comments.
  const [position, ...elsewhere] = await positionsOf(tx, ids);
  const isWhereLeft = position?.parentId === to.parentId && (to.parentId !== null || position.postId === to.postId);
  if (!isWhereLeft || elsewhere.length > 0)
    impossible(t('This cannot be undone: the comments have been moved again since.'));

  const oldParent = from.parentId === null ? undefined : await findComment(tx, from.parentId);
  const oldPost = await findPostHead(tx, oldParent?.postId ?? from.postId);
  const presentPost = await findPostHead(tx, position.postId);
  if (!presentPost || !canReadPost(actor, presentPost))
    impossible(t('This cannot be undone: the post that they are in has been deleted or hidden.'));
  // Moving back must not hide public comments, because that could not be undone.
  if (!oldPost || (oldPost.status !== 'published' && oldPost.status !== presentPost.status))
    impossible(t('This cannot be undone: the post that they came from has been deleted or hidden.'));
  const count = await relocate(tx, {
    ids,
    fromPostId: position.postId,
    to: { postId: oldPost.id, parentId: from.parentId },
    // The entry's saved `arrival` values are versions of the original post, so they apply only on a return to that
    // post.
    undoes: oldPost.id === from.postId ? entryId : undefined,
  });

  const pinned = pinnedAt ? await findComment(tx, ids[0] ?? 0) : undefined;
  if (pinned) await updateComment(tx, pinned, { pinnedAt });
  if (newPost && (await countStoredComments(tx, to.postId)) === 0) {
    await updatePost(tx, to.postId, { status: 'deleted', removedAt: Date.now() });
  }
  return count;
}

async function restorePosts(tx: Tx, entry: LogEntry): Promise<number> {
  let restored = 0;
  for (const [id, status] of entry.details.posts ?? []) {
    if ((await findPostHead(tx, id))?.removedAt !== entry.createdAt) continue;
    await updatePost(tx, id, { status, removedAt: null });
    restored++;
  }
  for (const post of await findPostHeads(tx, entry.details.postTexts ?? [])) {
    if (post.textRemovedAt !== entry.createdAt) continue;
    await updatePost(tx, post.id, { textRemovedAt: null });
    restored++;
  }
  return restored;
}

async function holdAgain(tx: Tx, entry: LogEntry): Promise<number> {
  const approved = await findPostHeads(tx, entry.details.approvedPosts ?? []);
  const standing = approved.filter((post) => post.status === 'published' && textStatusOf(post) === 'visible');
  for (const post of standing) await holdPost(tx, post, post.holdReason);
  return standing.length;
}

async function reverseBan(tx: Tx, actor: Viewer, id: number, ban: NonNullable<LogDetails['ban']>): Promise<boolean> {
  // If the member has deleted their account, the undo must still restore the threads that the ban removed.
  if (!(await findMember(tx, id))) return false;
  const member = await memberToChange(tx, actor, id);
  if (!isDeepStrictEqual(banOf(member), ban.after)) return false;
  await keepingAnAdmin(tx, () => updateMember(tx, id, ban.before));
  return true;
}
