import { reader } from '@/db/engine/connection';
import {
  deleteDelivery,
  firstDelivery,
  listWebhooks,
  postponeDelivery,
  type Delivery,
  type WebhookRow,
} from '@/db/queries/notify/webhooks';
import { inEnglish } from '@/lib/core/language/scope';
import { logger } from '@/lib/core/runtime/logger';
import { MINUTE } from '@/lib/core/runtime/time';
import { EXPIRY } from './emit';
import { payloadOf } from './payload';
import { send } from './send';
import { deliverDue, type Outcome } from '../outbox';

/** Sends the events that are due, to all receivers in parallel. Resolves to the next due time. */
export async function deliverWebhooks(signal?: AbortSignal): Promise<number> {
  // Payloads are read by programs and causes of failure are stored, so both are in English.
  const rounds = (await listWebhooks(reader())).map((webhook) => inEnglish(() => deliverTo(webhook, signal)));
  // An error in one round is thrown only after the others have ended.
  await Promise.allSettled(rounds);
  return Math.min(...(await Promise.all(rounds)));
}

function deliverTo(webhook: WebhookRow, signal?: AbortSignal): Promise<number> {
  async function sendQueued(delivery: Delivery): Promise<Outcome<Delivery>> {
    const payload = await payloadOf(reader(), delivery);
    // The time keeps the id unique after a backup has been restored.
    const cause = payload && (await send(webhook, `msg_${delivery.createdAt}_${delivery.id}`, payload, signal));
    if (!cause) return {};
    logger.warn({ webhook: webhook.id, event: delivery.event, cause }, 'a webhook failed');
    // An event that was queued while the clock was ahead would otherwise be retried for as much longer.
    const expiresAt = Math.min(delivery.expiresAt, Date.now() + EXPIRY);
    return { retry: { lastError: cause, expiresAt }, isBlocking: true };
  }
  return deliverDue(
    {
      leaseMs: MINUTE,
      firstRetryMs: 5_000,
      // The next round starts when all have ended, so one receiver's backlog must not hold up the others.
      maxRoundMs: 5_000,
      first: (dueAfter) => firstDelivery(reader(), webhook.id, dueAfter),
      update: postponeDelivery,
      remove: deleteDelivery,
      send: sendQueued,
    },
    signal,
  );
}
