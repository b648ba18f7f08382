import { engine, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { t } from './language/translate';
import { logger } from './runtime/logger';
import { outageClause } from './outage';

export type RefusalCode =
  | 'signed-out'
  | 'forbidden'
  | 'not-found'
  | 'invalid'
  | 'conflict'
  | 'rate-limited'
  | 'unavailable';

/** An expected failure. `message` is shown to the person. `field` names the form field at fault, if any. */
export interface Refusal {
  ok: false;
  code: RefusalCode;
  message: string;
  field?: string;
  /** Seconds until a rate limit allows it. */
  retryAfter?: number;
}

export const STATUSES: Record<RefusalCode, number> = {
  'signed-out': 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  invalid: 422,
  'rate-limited': 429,
  unavailable: 503,
};

export type Result<Value = void> = { ok: true; value: Value } | Refusal;

class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}

/** Ends the surrounding `attempt` or `write` with a refusal, and rolls back what it wrote. */
export function refuse(code: RefusalCode, message: string, field?: string): never {
  refuseWith({ ok: false, code, message, ...(field && { field }) });
}

export function refuseWith(refusal: Refusal): never {
  throw new Refused(refusal);
}

/** Returns a result's value, or rethrows its refusal. It is for a use case that calls another. */
export function unwrap<Value>(result: Result<Value>): Value {
  return result.ok ? result.value : refuseWith(result);
}

/** Runs a use case. Refusals and storage outages are returned as values, and every other error is thrown. */
export async function attempt<Value>(work: () => Promise<Value>): Promise<Result<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    const outage = engine().outageOf(error);
    if (!outage) throw error;
    logger.error({ err: error, cause: outage }, 'storage is out of service');
    const cause = outageClause(outage);
    // Damage also stops a use case that only reads.
    const message =
      outage === 'the database is damaged'
        ? t('The site cannot answer, because {cause}. Try again soon.', { cause })
        : t('This could not be saved, because {cause}. Try again soon.', { cause });
    return { ok: false, code: 'unavailable', message };
  }
}

/** A use case that is one transaction from start to end. */
export function write<Value>(work: (tx: Tx) => Promise<Value>): Promise<Result<Value>> {
  return attempt(() => transaction(work));
}

/** Like `write`, for frequent use cases. They lock what they touch, and so can run concurrently. */
export function writeConcurrently<Value>(work: (tx: Tx) => Promise<Value>): Promise<Result<Value>> {
  return attempt(() => transaction(work, 'concurrent'));
}

/** Runs `work` to see whether it refuses, then rolls it back. Since nothing is committed, it runs concurrently. */
export async function dryRun(work: (tx: Tx) => Promise<unknown>): Promise<void> {
  const over = new Error('The dry run is over');
  await transaction(async (tx) => {
    await work(tx);
    throw over;
  }, 'concurrent').catch((error: unknown) => {
    if (error !== over) throw error;
  });
}
