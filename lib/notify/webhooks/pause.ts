// A receiver can ask for a pause, during which its webhook sends nothing.
import type { WebhookRow } from '@/db/queries/notify/webhooks';
import { DAY, isUnexpired } from '@/lib/core/runtime/time';

/** It is well below the time for which an event is kept. */
const MAX_PAUSE_MS = DAY;

/** Reads a `Retry-After` header, which holds seconds or a date. Returns undefined if it is missing or malformed. */
export function retryAfterMs(header = ''): number | undefined {
  const isSeconds = /^\d+(\.\d+)?$/.test(header);
  // One of HTTP's date formats names no time zone, but all are in GMT.
  const ms = isSeconds ? Math.ceil(Number(header) * 1000) : Date.parse(header.replace(/( GMT)?$/, ' GMT')) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.min(ms, MAX_PAUSE_MS);
}

/** Null unless the webhook is paused now. */
export function endOfPause({ pausedUntil }: WebhookRow): number | null {
  return pausedUntil !== null && isUnexpired(pausedUntil, MAX_PAUSE_MS) ? pausedUntil : null;
}
