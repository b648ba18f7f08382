// Every action is written to the log in the transaction that carries it out.
import { changeStatus, type Selection } from '@/db/queries/comments/comment-status';
import type { Tx } from '@/db/engine/engine';
import { deleteEntry, insertEntry, updateEntry, type LogEntry, type NewLogEntry } from '@/db/queries/moderation/log';
import type { CommentStatus, LogDetails, LogKind } from '@/db/vocabulary';
import type { Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { MAX_REASON_LENGTH } from '../core/limits';
import { checkedLine } from '../core/input';
import { refuse } from '../core/use-case';
import { raise } from '../notify/events';

export const NOT_REMOVED: CommentStatus[] = ['visible', 'pending'];
export const REMOVED: CommentStatus[] = ['deleted', 'spam'];

type About = Partial<Pick<NewLogEntry, 'postId' | 'commentId' | 'memberId' | 'count' | 'reason' | 'details'>>;

export function checkedReason(typed: string, { optional = true } = {}): string {
  return checkedLine(typed, { field: 'reason', label: 'reason', maxLength: MAX_REASON_LENGTH, optional });
}

/** What an action did. */
export interface Logged {
  /** How many comments changed. */
  count: number;
  /** How many posts were deleted, approved or restored. */
  posts?: number;
  /** How many visible comments went with those posts. */
  threadComments?: number;
  /** How many of the chosen comments and posts were left alone, because they had been removed already. */
  skipped?: number;
  /** Missing if nothing changed. */
  entryId?: number;
}

export const UNCHANGED: Logged = { count: 0 };

/** What an undo did. */
export interface Undone {
  /** How many comments changed. */
  count: number;
  /** How many posts changed, if any did. */
  posts?: number;
  /**
   * Set for a special outcome: it was already undone, part of it has changed since, the post that a move created was
   * kept or deleted, or the member has another ban.
   */
  caveat?: 'repeated' | 'partly' | 'post-kept' | 'post-deleted' | 'still-banned';
}

/** Refuses an undo. */
export function impossible(message: string): never {
  refuse('conflict', message);
}

/** Refuses an undo that would reverse a later action as well. */
export function overridden(): never {
  impossible(t('This cannot be undone: a later action in the log has changed the same thing. Undo that first.'));
}

/** The posts that an action deleted, approved or restored. */
export function postIdsIn({ posts = [], postTexts = [], approvedPosts = [], restoredPost }: LogDetails): number[] {
  return [...posts.map(([id]) => id), ...postTexts, ...approvedPosts, ...(restoredPost ? [restoredPost.id] : [])];
}

export function loggedAs({ id, count, details }: LogEntry): Logged {
  return { count, posts: postIdsIn(details).length, threadComments: details.threadComments, entryId: id };
}

export function record(tx: Tx, actor: Pick<Viewer, 'id'>, kind: LogKind, about: About): Promise<LogEntry> {
  const { reason = '', details = {} } = about;
  const entry = { ...about, actorId: actor.id, kind, reason: checkedReason(reason), details, createdAt: Date.now() };
  return insertEntry(tx, entry);
}

/** Records an action on comments alone. */
export async function recordStatusChange(
  tx: Tx,
  actor: Viewer,
  kind: LogKind,
  { which, to, about }: { which: Selection; to: CommentStatus | 'earlier'; about: About },
): Promise<Logged> {
  const entry = await record(tx, actor, kind, about);
  return complete(tx, entry, { count: await changeStatusUnder(tx, entry, which, to) });
}

/** Returns how many comments changed. */
export async function changeStatusUnder(
  tx: Tx,
  entry: LogEntry,
  which: Selection,
  to: CommentStatus | 'earlier',
): Promise<number> {
  const { count, arrived } = await changeStatus(tx, entry.id, which, to);
  await raise(tx, { type: 'comments.approved', commentIds: arrived });
  return count;
}

/** Stores an action's outcome in its log entry, and notifies the authors. If nothing changed, the entry is deleted. */
export async function complete(
  tx: Tx,
  begun: LogEntry,
  { count, ...more }: { count: number } & LogDetails,
): Promise<Logged> {
  const details = { ...begun.details, ...more };
  const { move, ban, flags = [], postFlags = [] } = details;
  if (count + postIdsIn(details).length + flags.length + postFlags.length === 0 && !move && !ban) {
    await deleteEntry(tx, begun.id);
    return UNCHANGED;
  }
  await updateEntry(tx, begun.id, { count, details });
  const entry = { ...begun, count, details };
  await raise(tx, { type: 'action.completed', entry, postIds: postIdsIn(details) });
  return loggedAs(entry);
}
