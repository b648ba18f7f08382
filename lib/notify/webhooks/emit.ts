// Events are written to the outbox in the transaction that causes them, and sent later.
import type { Tx } from '@/db/engine/engine';
import type { LogEntry } from '@/db/queries/moderation/log';
import { findPostHeads } from '@/db/queries/posts/posts';
import type { LogKind, WebhookEvent } from '@/db/vocabulary';
import { insertDelivery, listWebhooks } from '@/db/queries/notify/webhooks';
import { DAY } from '@/lib/core/runtime/time';

/** An event that is not accepted within this time is dropped. */
export const EXPIRY = 3 * DAY;
const REMOVING: LogKind[] = ['delete', 'spam', 'ban'];

/** Queues the event once for each subject, for every webhook that wants it. */
export async function emit(tx: Tx, event: WebhookEvent, ...subjectIds: number[]): Promise<void> {
  const now = Date.now();
  const times = { createdAt: now, dueAt: now, expiresAt: now + EXPIRY };
  for (const { id, events } of subjectIds.length > 0 ? await listWebhooks(tx) : []) {
    if (!events.includes(event)) continue;
    for (const subjectId of subjectIds) await insertDelivery(tx, { webhookId: id, event, subjectId, ...times });
  }
}

/** Queues the events of a finished moderation action. All the comments that it removed share one event. */
export async function emitOutcome(tx: Tx, { id, kind, count, details }: LogEntry): Promise<void> {
  if (REMOVING.includes(kind) && count > 0) await emit(tx, 'comment.removed', id);
  const removedPosts = (details.posts ?? []).flatMap(([postId, status]) => (status === 'draft' ? [] : postId));
  await emit(tx, 'post.removed', ...removedPosts, ...(details.postTexts ?? []));
  // A post that was held after an edit is not new, and an article's post is announced by its first comment's event.
  const approved = details.approvedPosts?.length ? await findPostHeads(tx, details.approvedPosts) : [];
  const newPosts = approved.filter(({ editedAt, authorId }) => editedAt === null && authorId !== null);
  await emit(tx, 'post.created', ...newPosts.map((post) => post.id));
}
