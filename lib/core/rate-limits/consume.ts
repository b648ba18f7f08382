// Sliding-window rate limits. Attempts are stored in the database, so all instances share the counts.
import { engine, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { attemptExpiries, insertAttempt } from '@/db/queries/site/attempts';
import { fromNow } from '../language/format';
import { t } from '../language/translate';
import { HOUR, MAX_CLOCK_SKEW, MINUTE } from '../runtime/time';
import { hashToken } from '../runtime/token';
import { loadSettings } from '../settings/settings';
import { refuseWith, type Refusal } from '../use-case';
import type { RateLimit, SilentLimit } from './table';

export async function maxOf({ max }: SilentLimit, db?: Db): Promise<number> {
  return typeof max === 'number' ? max : max(await loadSettings(db));
}

/** An attempt that is dated more than `maxAheadMs` from now was made while the clock was wrong, and does not count. */
async function take(
  tx: Tx,
  limit: SilentLimit,
  maxAheadMs = MAX_CLOCK_SKEW,
): Promise<{ id: number } | { max: number; waitMs: number }> {
  const [bucket, max] = [hashToken(limit.key), await maxOf(limit, tx)];
  await engine().lock(tx, `attempts ${bucket}`);
  const now = Date.now();
  const freeAt = (await attemptExpiries(tx, bucket, now, now + maxAheadMs + limit.windowMs)).at(-max);
  if (freeAt !== undefined) return { max, waitMs: freeAt - now };
  return { id: await insertAttempt(tx, bucket, now + limit.windowMs) };
}

export function rateLimited(limit: RateLimit, max: number, waitMs: number): Refusal {
  const [length, unit] =
    waitMs > 2 * HOUR
      ? [HOUR, 'hour' as const]
      : waitMs > MINUTE
        ? [MINUTE, 'minute' as const]
        : [1000, 'second' as const];
  const advice = t('Try again {inSomeTime}.', { inSomeTime: fromNow(Math.ceil(waitMs / length), unit) });
  return {
    ok: false,
    code: 'rate-limited',
    message: `${limit.describe(max)} ${advice}`,
    retryAfter: Math.ceil(waitMs / 1000),
  };
}

/** Counts one attempt and returns its id, or refuses. An attempt in a transaction that rolls back does not count. */
export async function consume(tx: Tx, limit: RateLimit): Promise<number> {
  const taken = await take(tx, limit);
  return 'id' in taken ? taken.id : refuseWith(rateLimited(limit, taken.max, taken.waitMs));
}

/**
 * Counts one attempt against each limit in a transaction of its own, so that it still counts if what follows is
 * refused. Returns the attempts' ids.
 */
export function consumeUpFront(...limits: RateLimit[]): Promise<number[]> {
  return transaction(async (tx) => {
    const ids: number[] = [];
    for (const limit of limits) ids.push(await consume(tx, limit));
    return ids;
  }, 'concurrent');
}

/** Like `consume`, but returns false instead of refusing. */
export async function tryConsume(tx: Tx, limit: SilentLimit, maxAheadMs?: number): Promise<boolean> {
  return 'id' in (await take(tx, limit, maxAheadMs));
}
