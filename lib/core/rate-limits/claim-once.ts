// For what may happen only once in a period, such as using a nonce or running a job that all instances share.
import type { Tx } from '@/db/engine/engine';
import { emptyBucket } from '@/db/queries/site/attempts';
import { MAX_CLOCK_SKEW } from '../runtime/time';
import { hashToken } from '../runtime/token';
import { tryConsume } from './consume';

/** Returns true to the first caller, and false to all others until `forMs` has passed. */
export function claimOnce(tx: Tx, key: string, forMs: number): Promise<boolean> {
  // A nonce can be issued up to `forMs` before it is claimed. If the clock is set back, the claim must hold until the
  // nonce itself is refused as future-dated.
  return tryConsume(tx, { key, max: 1, windowMs: forMs }, forMs + MAX_CLOCK_SKEW);
}

export function releaseClaim(tx: Tx, key: string): Promise<void> {
  return emptyBucket(tx, hashToken(key));
}
