// The folder of scheduled backups. Only files with the names that are made here are ever listed or deleted.
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { config } from '@/lib/core/config/config';
import { HOUR, isFutureDated } from '@/lib/core/runtime/time';

const SCHEDULED = /^thicket-(\d{4}-\d\d-\d\d)T(\d\d)-(\d\d)-(\d\d)Z\.db$/;
/** A copy for a download, or a part file of an earlier release, which has no lock to show that it is in use. */
const TEMPORARY = /^thicket-([\dT-]+Z\.db\.\d+\.part|download-[\da-f-]{36}(\.\d+\.part)?)(-journal)?$/;

export interface StoredBackup {
  name: string;
  madeAt: number;
  bytes: number;
}

export function backupPath(name = ''): string {
  const { THICKET_BACKUP_DIR, THICKET_DATA_DIR } = config();
  return join(THICKET_BACKUP_DIR ?? join(THICKET_DATA_DIR, 'backups'), name);
}

/** Such as `thicket-2030-01-31T04-00-00Z`. */
export function baseNameFor(time: number): string {
  return `thicket-${new Date(time).toISOString().slice(0, 19).replaceAll(':', '-')}Z`;
}

async function namesLike(pattern: RegExp): Promise<string[]> {
  return (await readdir(backupPath()).catch(() => [])).filter((name) => pattern.test(name));
}

/**
 * The newest first, but those made while the clock was ahead come last. The time is read from the name, because copying
 * a folder changes its files' times.
 */
export async function listBackups(): Promise<StoredBackup[]> {
  const backups: StoredBackup[] = [];
  for (const name of (await namesLike(SCHEDULED)).sort().reverse()) {
    const file = await stat(backupPath(name)).catch(() => undefined);
    const madeAt = Date.parse(name.replace(SCHEDULED, '$1T$2:$3:$4Z'));
    if (file?.isFile() && madeAt) backups.push({ name, madeAt, bytes: file.size });
  }
  return backups.sort((a, b) => Number(isFutureDated(a.madeAt)) - Number(isFutureDated(b.madeAt)));
}

/** Deletes what a killed process has left behind. */
export async function discardLeftovers(): Promise<void> {
  for (const name of await namesLike(TEMPORARY)) {
    const file = await stat(backupPath(name)).catch(() => undefined);
    if (file && file.mtimeMs < Date.now() - HOUR) await rm(backupPath(name), { force: true });
  }
}
