// Shows a deleted post to a moderator, and restores it without undoing the rest of the action that deleted it.
import { reader } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { settleFlags } from '@/db/queries/moderation/flags';
import { entriesAt, findEntry, type LogEntry } from '@/db/queries/moderation/log';
import { findMember } from '@/db/queries/accounts/members';
import { findPostForReview, type WaitingPost } from '@/db/queries/posts/post-queue';
import { findPostHead, lockPost, updatePost, type PostHead } from '@/db/queries/posts/posts';
import type { PostStatus, RestoredPost } from '@/db/vocabulary';
import { isAdmin, requireModerator, type Actor, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { noSuchPost } from '../posts/find';
import { attempt, refuse, write, type Result } from '../core/use-case';
import { translatedLogReason } from '../moderation-log/reasons';
import { complete, impossible, postIdsIn, record, UNCHANGED, type Logged } from '../moderation-log/record';
import { raise } from '../notify/events';
import { canReadDeletedPost, isPostDeleted, textStatusOf } from '../access/visibility';

/** Whether the post's text was deleted separately from its thread, and so is not restored with it. */
function isTextDeletedSeparately(post: PostHead): boolean {
  return post.status === 'deleted' && textStatusOf(post) === 'deleted';
}

/** The latest deletion of a post. Its text can be deleted first, and its thread later. */
interface Deletion {
  /** Null if it has been erased. */
  at: number | null;
  entry?: LogEntry;
  statusBefore: PostStatus;
}

async function deletionOf(db: Db, actor: Viewer, post: PostHead): Promise<Deletion> {
  const at = post.status === 'deleted' ? post.removedAt : post.textRemovedAt;
  const entries = at === null ? [] : await entriesAt(db, at, ['delete', 'spam', 'delete-post', 'ban']);
  const entry = entries.find(({ details }) => postIdsIn(details).includes(post.id));
  const logged = entry?.details.posts?.find(([id]) => id === post.id)?.[1];
  // An import can bring a deleted post without its log entry, and that may have been a draft.
  const assumed = post.importKey === null ? 'published' : 'draft';
  const statusBefore = post.status === 'deleted' ? (logged ?? assumed) : post.status;
  if (!canReadDeletedPost(actor, statusBefore)) refuse('not-found', noSuchPost());
  return { at, entry, statusBefore };
}

export interface DeletedPost extends WaitingPost {
  /** Whether its comments were deleted with it. */
  withThread: boolean;
  wasDraft: boolean;
  /** Whether its title, text and author are erased. Other people's comments may remain. */
  isErased: boolean;
  canRestore: boolean;
  restoresOnlyThread: boolean;
  /** The name of whoever deleted it, if the log says. */
  deletedBy?: string;
  reason: string;
}

/** Refuses a post that is not deleted. */
export function loadDeletedPost(actor: Actor, id: number): Promise<Result<DeletedPost>> {
  return attempt(async () => {
    requireModerator(actor);
    const head = await findPostHead(reader(), id);
    const post = head && isPostDeleted(head) ? await findPostForReview(reader(), id) : undefined;
    if (!head || !post) refuse('not-found', t('No deleted post has that id.'));
    const { at, entry, statusBefore } = await deletionOf(reader(), actor, head);
    return {
      ...post,
      withThread: head.status === 'deleted',
      wasDraft: statusBefore === 'draft',
      isErased: head.erasedAt !== null,
      canRestore: at !== null,
      restoresOnlyThread: isTextDeletedSeparately(head),
      deletedBy: entry && (await findMember(reader(), entry.actorId))?.name,
      reason: translatedLogReason(entry?.reason ?? ''),
    };
  });
}

interface Restored extends Logged {
  /** Whether only the thread was restored, because the post's text was deleted separately. */
  isTextDeleted: boolean;
}

/** As with a comment, restoring a post that was held also approves it. A draft becomes a draft again. */
export function restorePost(actor: Actor, id: number, reason?: string): Promise<Result<Restored>> {
  return write(async (tx) => {
    requireModerator(actor);
    const post = (await lockPost(tx, id)) ?? refuse('not-found', noSuchPost());
    const { at, entry: deletedBy, statusBefore } = await deletionOf(tx, actor, post);
    if (!isPostDeleted(post)) return { ...UNCHANGED, isTextDeleted: false };
    if (at === null) refuse('conflict', t('This post has been erased for good.'));

    const { status, removedAt, textRemovedAt, heldAt } = post;
    const isDraft = statusBefore === 'draft';
    const isTextDeleted = isTextDeletedSeparately(post);
    const text = { status: isDraft ? 'draft' : 'published', textRemovedAt: null, heldAt: null } as const;
    await updatePost(tx, id, { removedAt: null, ...(isTextDeleted ? { status: statusBefore } : text) });
    if (heldAt !== null && !isTextDeleted) await raise(tx, { type: 'held-post.restored', post });

    const restoredPost: RestoredPost = {
      id,
      before: { status, removedAt, textRemovedAt, heldAt },
      isTextDeleted,
      deletedBy: deletedBy?.id,
      contentVersion: (await findPostHead(tx, id))?.contentVersion ?? 0,
    };
    // A draft was never public, so the log, which all moderators read, does not name it.
    const entry = await record(tx, actor, 'restore', { postId: isDraft ? null : id, reason });
    const postFlags = isTextDeleted ? [] : await settleFlags(tx, 'post', [id]);
    return { ...(await complete(tx, entry, { count: 0, restoredPost, postFlags })), isTextDeleted };
  });
}

/** Undoes `restorePost`. It refuses if the post or its thread has changed, so that no new text is hidden. */
export async function deleteAgain(tx: Tx, actor: Viewer, restored: RestoredPost): Promise<void> {
  const post = (await findPostHead(tx, restored.id)) ?? refuse('not-found', noSuchPost());
  if (post.status === 'draft' && !isAdmin(actor))
    refuse('forbidden', t('This concerns a draft, so only admins can act on it.'));
  const deletion = await findEntry(tx, restored.deletedBy ?? 0);
  if (post.contentVersion !== restored.contentVersion || deletion?.undoneAt)
    impossible(t('This cannot be undone: later actions have changed the post.'));
  await updatePost(tx, post.id, restored.before);
  if (post.status !== 'draft') await raise(tx, { type: 'post.removed', postId: post.id });
}
