import { statSync } from 'node:fs';
import { join } from 'node:path';

export const SIDE_FILES = ['-wal', '-shm', '-journal'];

export function databaseFile(dataDir: string): string {
  return join(dataDir, 'thicket.db');
}

/** Whether writing to this path would overwrite the database. */
export function isDatabaseFile(dataDir: string, path: string): boolean {
  const target = statSync(path, { throwIfNoEntry: false });
  return ['', ...SIDE_FILES].some((suffix) => {
    const own = statSync(databaseFile(dataDir) + suffix, { throwIfNoEntry: false });
    return own !== undefined && own.ino === target?.ino && own.dev === target.dev;
  });
}

/** The size in bytes, including the WAL file. No backup is larger. */
export function databaseSize(dataDir: string): number {
  const sizeOf = (suffix: string): number =>
    statSync(databaseFile(dataDir) + suffix, { throwIfNoEntry: false })?.size ?? 0;
  return sizeOf('') + sizeOf('-wal');
}
