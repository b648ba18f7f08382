import type { Outage } from '../engine/outage';

const OUTAGES: Record<string, Outage> = {
  FULL: 'the disk is full',
  READONLY: 'the database is read-only',
  CANTOPEN: 'the database file cannot be opened',
  IOERR: 'the disk is full or failing',
  BUSY: 'another program is holding the database',
};

/** SQLite's primary result code, such as `BUSY`. */
export function resultCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return /^SQLITE_([A-Z]+)/.exec(String((error as { code?: unknown }).code))?.[1] ?? resultCode(error.cause);
}

export function outageOf(error: unknown): Outage | undefined {
  return OUTAGES[resultCode(error) ?? ''];
}
