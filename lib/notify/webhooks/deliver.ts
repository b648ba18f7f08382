import { reader, transaction } from '@/db/engine/connection';
import {
  deleteDelivery,
  findWebhook,
  firstDelivery,
  postponeDelivery,
  updateWebhook,
  type Delivery,
} from '@/db/queries/notify/webhooks';
import { inEnglish } from '@/lib/core/language/scope';
import { logger } from '@/lib/core/runtime/logger';
import { MINUTE } from '@/lib/core/runtime/time';
import { EXPIRY } from './emit';
import { endOfPause } from './pause';
import { payloadOf } from './payload';
import { send, type Failure } from './send';
import { deliverDue, type Outcome } from '../outbox';

const GONE = 410;
const TOO_MANY_REQUESTS = 429;

/** Sends the events that are due for one webhook, one at a time. Resolves to the next due time. */
export function deliverToWebhook(id: number, signal?: AbortSignal): Promise<number> {
  // Payloads are read by programs and causes of failure are stored, so both are in English.
  return inEnglish(() =>
    deliverDue<Delivery>(
      {
        leaseMs: MINUTE,
        firstRetryMs: 5_000,
        first: (dueAfter) => firstDelivery(reader(), id, dueAfter),
        pausedUntil: () => pausedUntil(id),
        update: postponeDelivery,
        remove: deleteDelivery,
        send: (delivery) => sendQueued(delivery, signal),
      },
      signal,
    ),
  );
}

async function pausedUntil(id: number): Promise<number | null> {
  const webhook = await findWebhook(reader(), id);
  if (!webhook || webhook.disabledAt !== null) return Infinity;
  const end = endOfPause(webhook);
  // A pause that was stored while the clock was ahead would take effect when that time comes.
  if (end === null && (webhook.pausedUntil ?? 0) > Date.now()) {
    await transaction((tx) => updateWebhook(tx, id, { pausedUntil: null }), 'concurrent');
  }
  return end;
}

async function sendQueued(delivery: Delivery, signal?: AbortSignal): Promise<Outcome<Delivery>> {
  const { id, webhookId, event, createdAt } = delivery;
  const [webhook, payload] = [await findWebhook(reader(), webhookId), await payloadOf(reader(), delivery)];
  // The time keeps the id unique after a backup has been restored.
  const failure = webhook && payload && (await send(webhook, `msg_${createdAt}_${id}`, payload, signal));
  if (!failure) return {};
  const { cause, status } = failure;
  logger.warn(
    { webhook: webhookId, event, cause },
    status === GONE ? 'a webhook was switched off' : 'a webhook failed',
  );
  // An event that was queued while the clock was ahead would otherwise be retried for as much longer.
  const expiresAt = Math.min(delivery.expiresAt, Date.now() + EXPIRY);
  return { retry: { lastError: cause, expiresAt }, isBlocking: true, pause: pauseAfter(failure, webhookId) };
}

/** The answers that concern the whole webhook rather than one event, according to Standard Webhooks. */
function pauseAfter({ status, retryAfterMs }: Failure, id: number): Outcome<Delivery>['pause'] {
  if (status === GONE) return (tx) => updateWebhook(tx, id, { disabledAt: Date.now() });
  if (status !== TOO_MANY_REQUESTS && retryAfterMs === undefined) return undefined;
  return (tx, retryAt) => updateWebhook(tx, id, { pausedUntil: Math.max(retryAt, Date.now() + (retryAfterMs ?? 0)) });
}
