// For what may happen only once in a period, such as using a nonce or running a job that all instances share.
import type { Tx } from '@/db/engine/engine';
import { emptyBucket } from '@/db/queries/site/attempts';
import { hashToken } from '../runtime/token';
import { tryConsume } from './consume';

/** Returns true to the first caller, and false to all others until `forMs` has passed. */
export function claimOnce(tx: Tx, key: string, forMs: number): Promise<boolean> {
  return tryConsume(tx, { key, max: 1, windowMs: forMs });
}

export function releaseClaim(tx: Tx, key: string): Promise<void> {
  return emptyBucket(tx, hashToken(key));
}
