// Every action is written to the log in the transaction that carries it out.
import { lineageOf } from '@/db/ancestry';
import { authorsOfEntry, changeStatus, type Selection } from '@/db/comment-status';
import { findComment } from '@/db/comments';
import type { Tx } from '@/db/engine';
import { deleteEntry, insertEntry, updateEntry, type LogEntry, type NewLogEntry } from '@/db/log';
import { insertNotice } from '@/db/notices';
import type { CommentStatus, LogKind } from '@/db/vocabulary';
import type { Viewer } from '../accounts/viewer';
import { REASON_LENGTH } from '../limits';
import { announce } from '../notices/announce';
import { checkedLine } from '../text';

export const STANDING: CommentStatus[] = ['visible', 'pending'];
export const REMOVED: CommentStatus[] = ['deleted', 'spam'];

type About = Partial<Pick<NewLogEntry, 'postId' | 'commentId' | 'memberId' | 'count' | 'reason' | 'details'>>;

export function checkedReason(typed: string, { optional = true } = {}): string {
  return checkedLine(typed, { field: 'reason', label: 'reason', longest: REASON_LENGTH, optional });
}

export function record(tx: Tx, actor: Viewer, kind: LogKind, about: About): Promise<LogEntry> {
  const { reason = '', details = {} } = about;
  const entry = { ...about, actorId: actor.id, kind, reason: checkedReason(reason), details, createdAt: Date.now() };
  return insertEntry(tx, entry);
}

/** Returns how many comments changed. An action that changes nothing leaves no entry. */
export async function recordStatusChange(
  tx: Tx,
  actor: Viewer,
  kind: LogKind,
  { which, to, about }: { which: Selection; to: CommentStatus | 'earlier'; about: About },
): Promise<number> {
  const entry = await record(tx, actor, kind, about);
  const count = await changeStatusUnder(tx, entry, which, to);
  if (count === 0 && !entry.details.move && !entry.details.flags?.length) await deleteEntry(tx, entry.id);
  else if (to === 'deleted' || to === 'spam') await tellAuthors(tx, entry);
  return count;
}

export async function changeStatusUnder(
  tx: Tx,
  entry: LogEntry,
  which: Selection,
  to: CommentStatus | 'earlier',
): Promise<number> {
  const { count, arrived } = await changeStatus(tx, entry.id, which, to);
  await updateEntry(tx, entry.id, { count });
  await announceAll(tx, arrived);
  return count;
}

export async function announceAll(tx: Tx, commentIds: number[]): Promise<void> {
  for (const id of commentIds) {
    const comment = await findComment(tx, id);
    if (comment) await announce(tx, comment, await lineageOf(tx, id));
  }
}

/** Tells the authors of the comments that an entry removed, and `others`. Nobody is told of their own action. */
export async function tellAuthors(tx: Tx, entry: LogEntry, others: (number | null)[] = []): Promise<void> {
  for (const memberId of new Set([...(await authorsOfEntry(tx, entry.id)), ...others])) {
    if (memberId === null || memberId === entry.actorId) continue;
    await insertNotice(tx, { memberId, kind: 'removal', entryId: entry.id, createdAt: entry.createdAt });
  }
}
