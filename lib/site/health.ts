import { engine, reader } from '@/db/connection';
import { readVersions } from '@/db/versions';

/** Throws unless the database answers a query. */
export async function checkDatabase(): Promise<void> {
  await readVersions(reader());
}

/** Says why, if the error means that storage is out of service. */
export function outageOf(error: unknown): string | undefined {
  return engine().outageOf(error);
}
