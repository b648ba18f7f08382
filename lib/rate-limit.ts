import { attemptExpiries, insertAttempt } from '@/db/attempts';
import { engine } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { hashToken } from './accounts/token';
import { count } from './count';
import { MINUTE } from './time';
import { refuse } from './use-case';

export interface RateLimit {
  /** Who is limited in what. It is stored hashed, because it may hold an address. */
  key: string;
  most: number;
  windowMs: number;
  /** Completes "The limit is …". */
  description: string;
}

/** Counts one attempt and returns its id, or refuses. An attempt in a transaction that rolls back does not count. */
export async function spend(tx: Tx, limit: RateLimit): Promise<number> {
  const now = Date.now();
  const bucket = hashToken(limit.key);
  await engine().lock(tx, `attempts ${bucket}`);
  const freeAt = (await attemptExpiries(tx, bucket, now)).at(-limit.most);
  if (freeAt !== undefined) {
    const wait = freeAt - now;
    const time = wait > MINUTE ? count(Math.ceil(wait / MINUTE), 'minute') : count(Math.ceil(wait / 1000), 'second');
    refuse('rate-limited', `The limit is ${limit.description}. Try again in ${time}.`);
  }
  return insertAttempt(tx, bucket, now + limit.windowMs);
}

export function perMinute(memberId: number, most: number, thing: string): RateLimit {
  return { key: `${thing} ${memberId}`, most, windowMs: MINUTE, description: `${count(most, thing)} a minute` };
}
