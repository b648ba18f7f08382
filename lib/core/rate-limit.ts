import { attemptExpiries, emptyBucket, insertAttempt } from '@/db/queries/site/attempts';
import { engine, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { hashToken } from './runtime/token';
import { fromNow } from './language/format';
import { t } from './language/translate';
import { HOUR, MINUTE } from './runtime/time';
import { refuseWith } from './use-case';

interface Allowance {
  /** Identifies the client and the action. It is stored hashed, because it may contain an IP or an email address. */
  key: string;
  max: number;
  windowMs: number;
}

export interface RateLimit extends Allowance {
  /** A whole sentence, such as "The limit is 10 comments a minute." */
  description: string;
}

async function take(tx: Tx, { key, max, windowMs }: Allowance): Promise<{ id: number } | { waitMs: number }> {
  const bucket = hashToken(key);
  await engine().lock(tx, `attempts ${bucket}`);
  const now = Date.now();
  const freeAt = (await attemptExpiries(tx, bucket, now)).at(-max);
  return freeAt === undefined ? { id: await insertAttempt(tx, bucket, now + windowMs) } : { waitMs: freeAt - now };
}

export function tryAgainIn(ms: number): string {
  const [length, unit] =
    ms > 2 * HOUR ? [HOUR, 'hour' as const] : ms > MINUTE ? [MINUTE, 'minute' as const] : [1000, 'second' as const];
  return t('Try again {inSomeTime}.', { inSomeTime: fromNow(Math.ceil(ms / length), unit) });
}

/** Counts one attempt and returns its id, or refuses. An attempt in a transaction that rolls back does not count. */
export async function consume(tx: Tx, limit: RateLimit): Promise<number> {
  const taken = await take(tx, limit);
  if ('id' in taken) return taken.id;
  const { waitMs } = taken;
  const message = `${limit.description} ${tryAgainIn(waitMs)}`;
  return refuseWith({ ok: false, code: 'rate-limited', message, retryAfter: Math.ceil(waitMs / 1000) });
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

/** Like `consume`, but returns false instead of refusing. It is for limits that must stay silent. */
export async function tryConsume(tx: Tx, allowance: Allowance): Promise<boolean> {
  return 'id' in (await take(tx, allowance));
}

/** Forgets the attempts that have been counted under a key. */
export function reset(tx: Tx, key: string): Promise<void> {
  return emptyBucket(tx, hashToken(key));
}

export function perMinute(memberId: number, max: number, thing: string, description: string): RateLimit {
  return { key: `${thing} ${memberId}`, max, windowMs: MINUTE, description };
}
