// Notices that tell a member of a moderator's decision.
import type { Tx } from '@/db/engine/engine';
import { authorsOfEntry } from '@/db/queries/comments/comment-status';
import type { LogEntry } from '@/db/queries/moderation/log';
import { insertNotices, insertRestoreNotices } from '@/db/queries/notify/notices';
import { findPostHeads } from '@/db/queries/posts/posts';
import type { LogKind, NoticeKind } from '@/db/vocabulary';
import { MINUTE } from '@/lib/core/runtime/time';
import { mailApproval } from '../mail/notices';

const NOTICE_OF: Partial<Record<LogKind, NoticeKind>> = { approve: 'approval', restore: 'restore' };

/** A removal that is undone this soon was a slip. Its author is told of neither, unless they have read the notice. */
const MAX_UNSEEN_REMOVAL_MS = MINUTE;

/** Notifies the authors of what an entry removed, approved or restored, except whoever took the action. */
export async function announceDecision(tx: Tx, entry: LogEntry, postIds: number[]): Promise<void> {
  const { id: entryId, kind, actorId, details } = entry;
  if (details.restoredPost?.isTextDeleted) return;
  const postAuthors = (await findPostHeads(tx, postIds)).flatMap(({ authorId }) => authorId ?? []);
  const authors = [...(await authorsOfEntry(tx, entryId)), ...postAuthors].filter((id) => id !== actorId);
  const notified = await insertNotices(tx, authors, { kind: NOTICE_OF[kind] ?? 'removal', entryId });
  if (kind === 'approve') await mailApproval(tx, notified, entryId, postIds);
}

export async function announceUndo(tx: Tx, entry: LogEntry): Promise<void> {
  await insertRestoreNotices(tx, entry.id, Date.now() - MAX_UNSEEN_REMOVAL_MS);
}

export async function announceProfileCleared(tx: Tx, { id: entryId, memberId, actorId }: LogEntry): Promise<void> {
  if (memberId !== null && memberId !== actorId) await insertNotices(tx, [memberId], { kind: 'removal', entryId });
}
