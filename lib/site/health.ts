import { engine, reader } from '@/db/connection';
import type { Outage } from '@/db/outage';
import { readVersions } from '@/db/versions';

/** Throws unless the database answers a query. */
export async function checkDatabase(): Promise<void> {
  await readVersions(reader());
}

/** Returns the cause if the error is a storage outage. */
export function outageOf(error: unknown): Outage | undefined {
  return engine().outageOf(error);
}
