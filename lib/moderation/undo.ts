import { countItems, revertStatus } from '@/db/queries/comments/comment-status';
import { reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { reopenFlags } from '@/db/queries/moderation/flags';
import { findEntry, laterEntries, updateEntry, type LogEntry } from '@/db/queries/moderation/log';
import { findPostHead, findPostHeads, updatePost, type PostHead } from '@/db/queries/posts/posts';
import type { LogKind } from '@/db/vocabulary';
import { isAdmin, isModerator, requireAdmin, requireModerator, type Actor, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { isTextPublic } from '../access/visibility';
import { attempt, refuse, type Result } from '../core/use-case';
import { restoreProfile } from './members/clear-profile';
import { deleteAgain } from './deleted-post';
import { reverseAssignment } from './members/imported-authors';
import { applyLock, applyPin, applyPostPin } from './lock-and-pin';
import { concernsOnlyComments, lockThreadsOf } from './lock-threads';
import { assignRole, memberToChange, revokeResetLink } from './members/members';
import { holdPost } from '../posts/hide-post';
import { impossible, overridden, postIdsIn, type Undone } from '../moderation-log/record';
import { reverseRename, reverseRetag } from './tags';
import { reverseBan } from './undo-ban';
import { moveBack } from './undo-move';
import { raise } from '../notify/events';

export async function entryToChange(db: Db, actor: Viewer, id: number): Promise<LogEntry> {
  const entry = (await findEntry(db, id)) ?? refuse('not-found', t('That log entry does not exist.'));
  const post = entry.postId === null ? undefined : await findPostHead(db, entry.postId);
  const concernsDraft = post?.status === 'draft' || entry.details.posts?.some(([, status]) => status === 'draft');
  if (concernsDraft && !isAdmin(actor)) refuse('forbidden', t('This concerns a draft, so only admins can act on it.'));
  return entry;
}

/**
 * Whether to offer Undo beside a confirmation. Only for the actor's own action, so that a forged link cannot trick them
 * into undoing another.
 */
export async function offersUndo(actor: Actor, entryId: number): Promise<boolean> {
  return isModerator(actor) && (await ownEntry(actor, entryId))?.undoneAt === null;
}

/** Whether the actor's own action has been undone, so that its confirmation is no longer true. */
export async function wasUndone(actor: Actor, entryId: number): Promise<boolean> {
  return Boolean((await ownEntry(actor, entryId))?.undoneAt);
}

async function ownEntry(actor: Actor, entryId: number): Promise<LogEntry | undefined> {
  const entry = actor ? await findEntry(reader(), entryId) : undefined;
  return entry?.actorId === actor?.id ? entry : undefined;
}

/**
 * Reverses the parts of an action that no later action or edit has overridden. If nothing is left to reverse, it
 * refuses with the reason. Repeating an undo changes nothing.
 */
export function undoEntry(actor: Actor, entryId: number): Promise<Result<Undone>> {
  return attempt(async () => {
    requireModerator(actor);
    const found = await findEntry(reader(), entryId);
    const staysInThreads = found !== undefined && concernsOnlyComments(found);
    const work = async (tx: Tx): Promise<Undone> => {
      if (staysInThreads) await lockThreadsOf(tx, found);
      const entry = await entryToChange(tx, actor, entryId);
      if (entry.undoneAt !== null) return { count: 0, caveat: 'repeated' };
      const undone = await reverse(tx, actor, entry);
      await updateEntry(tx, entryId, { undoneAt: Date.now(), undoneBy: actor.id });
      return undone;
    };
    return transaction(work, staysInThreads ? 'concurrent' : 'alone');
  });
}

/** Like `undoEntry`, but returns only the number of comments that changed. */
export async function undo(actor: Actor, entryId: number): Promise<Result<number>> {
  const result = await undoEntry(actor, entryId);
  return result.ok ? { ok: true, value: result.value.count } : result;
}

async function reverse(tx: Tx, actor: Viewer, entry: LogEntry): Promise<Undone> {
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
      if (!change)
        impossible(
          kind === 'lock'
            ? t('This cannot be undone: it has been unlocked since.')
            : t('This cannot be undone: it has been locked since.'),
        );
      await requireLatest(tx, entry, ['lock', 'unlock']);
      return { count: change.count };
    }
    case 'pin':
    case 'unpin': {
      const change = await (commentId === null
        ? applyPostPin(tx, actor, postId ?? 0, kind === 'unpin')
        : applyPin(tx, actor, commentId, kind === 'unpin'));
      if (!change)
        impossible(
          kind === 'pin'
            ? t('This cannot be undone: it has been unpinned or moved since.')
            : t('This cannot be undone: it has been pinned since.'),
        );
      // Moving a comment unpins it, so a later move also overrides a pin.
      await requireLatest(tx, entry, ['pin', 'unpin', 'move']);
      return { count: change.count };
    }
    case 'role': {
      requireAdmin(actor);
      const member = await memberToChange(tx, actor, memberId ?? 0);
      if (member.role !== details.role?.after)
        impossible(t('This cannot be undone: the member’s role has changed since.'));
      await requireLatest(tx, entry, ['role']);
      await assignRole(tx, member.id, details.role.before);
      return { count: 0 };
    }
    case 'reset-link':
      await revokeResetLink(tx, actor, entry);
      return { count: 0 };
    case 'retag':
      await reverseRetag(tx, actor, entry);
      return { count: 0 };
    case 'rename-tag':
      await reverseRename(tx, entry);
      return { count: 0 };
    case 'clear-profile':
      await restoreProfile(tx, actor, entry);
      return { count: 0 };
    case 'assign-author':
      return reverseAssignment(tx, actor, entry);
    default:
      return reverseParts(tx, actor, entry);
  }
}

/**
 * Refuses if a later entry of these kinds has the same subject. The state cannot show that: after lock, unlock and
 * lock, the thread is locked by the third entry, not the first.
 */
async function requireLatest(tx: Tx, { id, postId, commentId, memberId }: LogEntry, kinds: LogKind[]): Promise<void> {
  const subject = commentId ? { commentIds: [commentId] } : memberId ? { memberId } : { postId: postId ?? 0 };
  if ((await laterEntries(tx, id, { kinds, ...subject })).length > 0) overridden();
}

/**
 * Reverses any other kind of entry. Each combines some of: a change of status, a move, deleted, approved or restored
 * posts, a ban and dismissed flags.
 */
async function reverseParts(tx: Tx, actor: Viewer, entry: LogEntry): Promise<Undone> {
  const { kind, createdAt, details } = entry;
  const { move, ban, restoredPost, flags = [], postFlags = [] } = details;
  const { count, arrived } = await revertStatus(tx, entry);
  const moved = move && (await moveBack(tx, actor, entry, move));
  if (restoredPost) await deleteAgain(tx, actor, restoredPost);
  const posts = restoredPost ? 1 : (await restorePosts(tx, entry)) + (await holdAgain(tx, entry));
  const banReversal = ban ? await reverseBan(tx, actor, entry, ban) : 'overridden';
  const reopened =
    (await reopenFlags(tx, 'comment', flags, createdAt)) + (await reopenFlags(tx, 'post', postFlags, createdAt));
  // Reopened flags count as a change only for an approval. The undo of a restore must change more than its flags.
  const hasChanged = count + posts > 0 || moved || banReversal !== 'overridden' || (kind === 'approve' && reopened > 0);
  if (!hasChanged) return refuseUndo(tx, entry);
  await raise(tx, { type: 'comments.approved', commentIds: arrived });
  if (kind === 'restore' && count > 0) await raise(tx, { type: 'comments.removed', entryId: entry.id });

  // For these two kinds, the entry's count is not a number of status changes.
  const comments = kind === 'move' || kind === 'delete-post' ? 0 : entry.count;
  const isWhole = count >= comments && posts >= postIdsIn(details).length;
  if (isWhole) await raise(tx, { type: 'action.undone', entry });

  const undone = { count: count + (moved?.count ?? 0), posts: posts || undefined };
  if (move?.newPost) return { ...undone, caveat: moved?.keptPost ? 'post-kept' : 'post-deleted' };
  if (banReversal === 'still-banned') return { ...undone, caveat: 'still-banned' };
  return isWhole ? undone : { ...undone, caveat: 'partly' };
}

async function refuseUndo(tx: Tx, { id, details }: LogEntry): Promise<never> {
  if (details.ban) impossible(t('This cannot be undone: the member’s ban has been changed since.'));
  const [post] = await findPostHeads(tx, [...postIdsIn(details), ...(details.postFlags ?? []).map(([one]) => one)]);
  if (post)
    impossible(
      post.erasedAt
        ? t('This cannot be undone: the post has been erased for good.')
        : t('This cannot be undone: later actions have changed the post.'),
    );
  const { total, erased } = await countItems(tx, id);
  return impossible(
    total > 0 && erased === total
      ? t('This cannot be undone: the text has been erased for good.')
      : t('This cannot be undone: later actions have changed those comments.'),
  );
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

/** Returns approved posts to the queue, except those that were edited after the approval. */
async function holdAgain(tx: Tx, { createdAt, details }: LogEntry): Promise<number> {
  const { approvedPosts = [], postRevisions } = details;
  const isUnedited = ({ id, revision, editedAt }: PostHead): boolean =>
    postRevisions ? postRevisions[id] === revision : (editedAt ?? 0) <= createdAt;
  let count = 0;
  for (const post of (await findPostHeads(tx, approvedPosts)).filter(isUnedited)) {
    if (isTextPublic(post)) {
      await holdPost(tx, post, post.holdReason);
      count++;
    } else if (post.removedAt ?? post.textRemovedAt) {
      // It stays deleted, and returns to the queue if that is undone too.
      await updatePost(tx, post.id, { heldAt: Date.now() });
    }
  }
  return count;
}
