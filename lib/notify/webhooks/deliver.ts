import { reader, transaction } from '@/db/engine/connection';
import { deleteDelivery, firstDueDelivery, listWebhooks, postponeDelivery } from '@/db/queries/notify/webhooks';
import type { Delivery, WebhookRow } from '@/db/queries/notify/webhooks';
import { inEnglish } from '@/lib/core/language/scope';
import { logger } from '@/lib/core/runtime/logger';
import { HOUR, MINUTE } from '@/lib/core/runtime/time';
import { payloadOf } from './payload';
import { send } from './send';

/** A process reserves an event for this long while it sends. If it dies, another sends the event afterwards. */
const LEASE = MINUTE;
const FIRST_RETRY_MS = 5_000;
/** A receiver with a long backlog gives the others a turn after this. */
const ROUND_MS = 5_000;

/** Sends the events that are due, to all receivers side by side. Each one's round ends at its first failure. */
export async function deliverWebhooks(signal?: AbortSignal): Promise<void> {
  // Payloads go to programs, and the causes of failures are stored.
  const rounds = (await listWebhooks(reader())).map((webhook) => inEnglish(() => deliverTo(webhook, signal)));
  await Promise.allSettled(rounds);
  await Promise.all(rounds);
}

async function deliverTo(webhook: WebhookRow, signal?: AbortSignal): Promise<void> {
  for (const end = performance.now() + ROUND_MS; !signal?.aborted && performance.now() < end;) {
    const due = await firstDueDelivery(reader(), webhook.id, Date.now());
    if (!due) return;
    const delivery = { ...due, dueAt: Date.now() + LEASE };
    if (!(await transaction((tx) => postponeDelivery(tx, due, { dueAt: delivery.dueAt }), 'concurrent'))) continue;
    const payload = await payloadOf(reader(), delivery);
    // The time keeps the id unique after a backup has been restored.
    const cause = payload && (await send(webhook, `msg_${delivery.createdAt}_${delivery.id}`, payload, signal));
    if (cause) return retry(delivery, cause);
    await transaction((tx) => deleteDelivery(tx, delivery.id), 'concurrent');
  }
}

async function retry(delivery: Delivery, cause: string): Promise<void> {
  logger.warn({ webhook: delivery.webhookId, event: delivery.event, cause }, 'a webhook failed');
  const dueAt = Date.now() + Math.min(FIRST_RETRY_MS * 2 ** delivery.failures, HOUR);
  const changes = { dueAt, failures: delivery.failures + 1, lastError: cause };
  await transaction((tx) => postponeDelivery(tx, delivery, changes), 'concurrent');
}
