// The rate limit on searches, filters, previews and downloads. Each process counts in its own memory, so that reading
// never writes to the database.
import { LRUCache } from 'lru-cache';
import type { Actor } from './viewer';
import { maxOf, rateLimited } from '../core/rate-limits/consume';
import { perProcess } from '../core/runtime/per-process';
import type { Refusal } from '../core/use-case';
import { rateLimits } from '../core/rate-limits/table';

/** Above this many clients, the one that has been idle the longest is dropped. */
const MAX_CLIENTS = 20_000;

/** A client's window starts with its first request. */
const windows = perProcess(
  'heavy requests',
  () => new LRUCache<string, { endsAt: number; requests: number }>({ max: MAX_CLIENTS }),
);

/**
 * Counts one request against the member, or against the IP when signed out. Returns a refusal if it exceeds the limit.
 */
export async function countHeavyRequest(actor: Actor, ip: string): Promise<Refusal | undefined> {
  const limit = rateLimits.heavyRequest(actor ? `member ${actor.id}` : `ip ${ip}`);
  const [max, now] = [await maxOf(limit), performance.now()];
  const known = windows.get(limit.key);
  const window = known && known.endsAt > now ? known : { endsAt: now + limit.windowMs, requests: 0 };
  windows.set(limit.key, window);
  if (window.requests >= max) return rateLimited(limit, max, window.endsAt - now);
  window.requests++;
  return undefined;
}
