import { backupAdvice } from '@/db/storage';
import { utc } from '@/lib/core/runtime/time';
import { config } from '@/lib/core/config/config';
import { backupPath, listBackups } from './folder';

/** Tells the operator how to replace a damaged database. */
export async function restoreAdvice(): Promise<string> {
  const advice = backupAdvice(config().DATABASE_URL);
  if (advice) return advice;
  // A backup dated in the future was made while the clock was wrong, and need not be the last.
  const backups = await listBackups();
  const last = backups.find(({ madeAt }) => madeAt <= Date.now()) ?? backups[0];
  if (!last)
    return `${backupPath()} has no scheduled backup. If you have another, stop Thicket and run "thicket restore FILE".`;
  return (
    `The last backup is from ${utc(last.madeAt)}. To go back to it, stop Thicket and run ` +
    `"thicket restore ${backupPath(last.name)}". That keeps the damaged file.`
  );
}
