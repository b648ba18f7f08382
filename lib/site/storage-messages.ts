// What the operator is told about storage, in the terminal or the log.
import { statfs } from 'node:fs/promises';
import { databaseFile, sqliteOutageOf } from '@/db/storage';
import { config } from '../core/config/config';
import { restoreAdvice } from '../transfer/backup/restore-advice';
import { recentOutage } from './health';

/** Returns the cause and the fix if the error is an outage of SQLite, whose own "disk I/O error" gives neither. */
export async function explainOutage(error: unknown): Promise<string | undefined> {
  const outage = sqliteOutageOf(error);
  if (!outage) return undefined;
  const folder = config().THICKET_DATA_DIR;
  const fix =
    outage === 'the database is damaged'
      ? await restoreAdvice()
      : outage === 'another program is holding the database'
        ? 'Stop that program, and try again.'
        : `Check that ${folder} is writable, and that its disk has free space and inodes.`;
  return `${databaseFile(folder)} cannot be used, because ${outage}. ${fix}`;
}

export async function fullDiskWarning(): Promise<string | undefined> {
  const { DATABASE_URL, THICKET_DATA_DIR: folder } = config();
  if (DATABASE_URL) return undefined;
  // Some disks give no figures, and a quota does not show in them.
  const disk = await statfs(folder).catch(() => undefined);
  const isFull = (disk && disk.blocks > 0 && disk.bavail === 0) || recentOutage() === 'the disk is full';
  return isFull
    ? `The disk of ${folder} is full. The site can be read, but not changed until there is room.`
    : undefined;
}
