import { engine, reader } from '@/db/engine/connection';
import type { Outage } from '@/db/engine/outage';
import { readVersions } from '@/db/queries/posts/versions';

/** Throws unless the database answers a query. */
export async function checkDatabase(): Promise<void> {
  await readVersions(reader());
}

/** Returns the cause if the error is a storage outage. */
export function outageOf(error: unknown): Outage | undefined {
  return engine().outageOf(error);
}

/**
 * The likely cause of a request that has just failed, if storage fails only in part, so that `checkDatabase` passes.
 * Damaged pages are such a case.
 */
export function recentOutage(): Outage | undefined {
  return engine().recentOutage?.();
}
