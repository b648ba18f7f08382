// The rate limit on searches, filters, previews and downloads. Each process counts in its own memory, so that reading
// never writes to the database.
import { LRUCache } from 'lru-cache';
import type { Actor } from './viewer';
import { t } from '../core/language/translate';
import { tryAgainIn } from '../core/rate-limit';
import { perProcess } from '../core/runtime/per-process';
import { loadSettings } from '../core/settings/settings';
import { MINUTE } from '../core/runtime/time';
import type { Refusal } from '../core/use-case';

/** Above this many clients, the one that has been idle the longest is dropped. */
const MAX_CLIENTS = 20_000;

/** A client's minute starts with its first request. */
const minutes = perProcess(
  'heavy requests',
  () => new LRUCache<string, { endsAt: number; requests: number }>({ max: MAX_CLIENTS }),
);

/**
 * Counts one request against the member, or against the IP when signed out. Returns a refusal if it exceeds the limit.
 */
export async function countHeavyRequest(actor: Actor, ip: string): Promise<Refusal | undefined> {
  const { heavyRequestsPerMinute: max } = await loadSettings();
  const [client, now] = [actor ? `member ${actor.id}` : `ip ${ip}`, performance.now()];
  const known = minutes.get(client);
  const minute = known && known.endsAt > now ? known : { endsAt: now + MINUTE, requests: 0 };
  minutes.set(client, minute);
  if (minute.requests < max) return void minute.requests++;

  const retryAfter = Math.ceil((minute.endsAt - now) / 1000);
  const limit = t('The limit for searches, filters, previews and downloads is {max, number} a minute.', { max });
  return {
    ok: false,
    code: 'rate-limited',
    message: `${limit} ${tryAgainIn(retryAfter * 1000)}`,
    retryAfter,
  };
}
