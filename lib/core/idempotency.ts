import type { Tx } from '@/db/engine/engine';
import { lockKey, saveKey } from '@/db/queries/site/idempotency';
import { t } from './language/translate';
import { DAY } from './runtime/time';
import { refuse } from './use-case';

/** A client's idempotency key, and a hash of its request. */
export interface Idempotency {
  key: string;
  requestHash: string;
}

/** Runs `create` once per member and key. For a day, a repeat returns the first id. */
export async function createOnce(
  tx: Tx,
  memberId: number,
  idempotency: Idempotency | undefined,
  create: () => Promise<number>,
): Promise<number> {
  if (!idempotency) return create();
  const used = await lockKey(tx, memberId, idempotency.key);
  if (used && used.requestHash !== idempotency.requestHash) {
    refuse('invalid', t('This idempotency key was used for a different request.'), 'Idempotency-Key');
  }
  if (used) return used.createdId;
  const createdId = await create();
  await saveKey(tx, { memberId, ...idempotency, createdId, expiresAt: Date.now() + DAY });
  return createdId;
}
