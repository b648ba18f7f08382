// Events are written to the outbox in the transaction that causes them, and sent later.
import type { Tx } from '@/db/engine/engine';
import type { LogEntry } from '@/db/queries/moderation/log';
import { findPostHeads } from '@/db/queries/posts/posts';
import type { LogKind, WebhookEvent } from '@/db/vocabulary';
import { insertDelivery, listWebhooks } from '@/db/queries/notify/webhooks';
import { DAY } from '@/lib/core/runtime/time';

/** An event that has not been accepted by then is given up. */
const EXPIRY = 3 * DAY;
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

/** The events of a finished action. One event covers all the comments that it removed, which can be very many. */
export async function emitOutcome(tx: Tx, { id, kind, count, details }: LogEntry): Promise<void> {
  if (REMOVING.includes(kind) && count > 0) await emit(tx, 'comment.removed', id);
  const whole = (details.posts ?? []).flatMap(([postId, status]) => (status === 'draft' ? [] : postId));
  await emit(tx, 'post.removed', ...whole, ...(details.postTexts ?? []));
  // A post that was held for an edit has been public before, and an article's post is told of with its comment.
  const approved = details.approvedPosts?.length ? await findPostHeads(tx, details.approvedPosts) : [];
  const arrived = approved.filter(({ editedAt, authorId }) => editedAt === null && authorId !== null);
  await emit(tx, 'post.created', ...arrived.map((post) => post.id));
}
