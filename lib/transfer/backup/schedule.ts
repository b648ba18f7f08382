// Scheduled backups. The time of the last one is read from the folder, so the schedule survives a restart.
import { rm } from 'node:fs/promises';
import { deleteJobFailure, saveJobFailure } from '@/db/queries/site/job-failures';
import { reader } from '@/db/engine/connection';
import { countMembers } from '@/db/queries/accounts/members';
import { hasOwnPost } from '@/db/queries/transfer/whole-site';
import { config } from '@/lib/core/config/config';
import { inEnglish } from '@/lib/core/language/scope';
import { logger } from '@/lib/core/runtime/logger';
import { HOUR, isUnexpired } from '@/lib/core/runtime/time';
import { attempt, write } from '@/lib/core/use-case';
import { discardAbandonedDrafts } from '../export/draft';
import { backupPath, discardLeftovers, listBackups, baseNameFor } from './folder';
import { backUpInChild, requireFreeSpace } from './in-child';
import { backupState, JOB } from './status';

/** Returns the job, which backs up if a backup is due. Call it every minute or so. */
export function backupSchedule(): (stopping?: AbortSignal) => Promise<void> {
  /** A failed copy is expensive, so its retry is delayed. The check for free space is cheap, and is not. */
  let retryAt = 0;
  /** A failure that lasts is reported once an hour. */
  let reportAt = 0;

  return async (stopping) => {
    await discardLeftovers();
    for (const folder of [backupPath(), config().THICKET_DATA_DIR]) discardAbandonedDrafts(folder);
    const [{ schedule, backups, failure }, now] = [await backupState(), Date.now()];
    if (!schedule || isUnexpired(retryAt, HOUR)) return;
    // A backup dated in the future, made while the clock was wrong, is ignored.
    if (backups.some(({ madeAt }) => madeAt <= now && madeAt > now - schedule.hours * HOUR)) return;
    // A server that was started on the wrong data folder must not push out real backups with empty ones.
    if ((await countMembers(reader())) === 0 && !(await hasOwnPost(reader()))) return;

    const name = `${baseNameFor(now)}.db`;
    const result = await attempt(async () => {
      // The failure's message is stored, so it must be in English.
      await inEnglish(requireFreeSpace);
      [retryAt, reportAt] = [now + HOUR, 0];
      await backUpInChild(name, stopping);
    });
    if (result.ok) {
      logger.info({ file: backupPath(name), ms: Date.now() - now }, 'backed up');
      const others = (await listBackups()).filter((backup) => backup.name !== name);
      for (const old of others.slice(schedule.kept - 1)) await rm(backupPath(old.name), { force: true });
      if (failure) await write((tx) => deleteJobFailure(tx, JOB));
    } else if (!stopping?.aborted && !isUnexpired(reportAt, HOUR)) {
      reportAt = now + HOUR;
      logger.error({ cause: result.message }, 'no backup was made');
      await write((tx) => saveJobFailure(tx, { chore: JOB, cause: result.message, failedAt: now }));
    }
  };
}
