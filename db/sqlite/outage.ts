import type { Outage } from '../engine/outage';

const OUTAGES: Record<string, Outage> = {
  FULL: 'the disk is full',
  READONLY: 'the database is read-only',
  CANTOPEN: 'the database file cannot be opened',
  IOERR: 'the disk is full or failing',
  BUSY: 'another program is holding the database',
  CORRUPT: 'the database is damaged',
  NOTADB: 'the database is damaged',
};

/** Such as `SQLITE_BUSY_RECOVERY`. Drizzle wraps the driver's errors. */
function extendedCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return /^SQLITE_\w+/.exec(String((error as { code?: unknown }).code))?.[0] ?? extendedCode(error.cause);
}

/** SQLite's primary result code, such as `BUSY`. */
export function resultCode(error: unknown): string | undefined {
  return extendedCode(error)?.split('_')[1];
}

export function outageOf(error: unknown): Outage | undefined {
  return isOutOfSpaceForIndex(error) ? 'the disk is full' : OUTAGES[resultCode(error) ?? ''];
}

export function isDamage(error: unknown): boolean {
  return outageOf(error) === 'the database is damaged';
}

/** Whether the WAL index, the `-shm` file, could not be given its size. */
export function isOutOfSpaceForIndex(error: unknown): boolean {
  return ['SQLITE_IOERR_SHMSIZE', 'SQLITE_IOERR_SHMOPEN'].includes(extendedCode(error) ?? '');
}
