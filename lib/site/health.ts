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
