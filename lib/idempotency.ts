import type { Tx } from '@/db/engine';
import { lockKey, saveKey } from '@/db/idempotency';
import { DAY } from './time';
import { refuse } from './use-case';

/** A program's name for one attempt to create something, and a digest of what it asked for. */
export interface Idempotency {
  key: string;
  requestHash: string;
}

/** Returns the id that `create` gave the first time that the member sent this key, within a day. */
export async function createOnce(
  tx: Tx,
  memberId: number,
  idempotency: Idempotency | undefined,
  create: () => Promise<number>,
): Promise<number> {
  if (!idempotency) return create();
  const used = await lockKey(tx, memberId, idempotency.key);
  if (used && used.requestHash !== idempotency.requestHash) {
    refuse('invalid', 'This idempotency key was used for a different request.', 'Idempotency-Key');
  }
  if (used) return used.createdId;
  const createdId = await create();
  await saveKey(tx, { memberId, ...idempotency, createdId, expiresAt: Date.now() + DAY });
  return createdId;
}
