import { findJobFailure } from '@/db/queries/site/job-failures';
import { reader } from '@/db/engine/connection';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { config } from '@/lib/core/config/config';
import { HOUR } from '@/lib/core/runtime/time';
import { attempt, type Result } from '@/lib/core/use-case';
import { backupPath, listBackups, type StoredBackup } from './folder';

export const JOB = 'backup';

export interface BackupState {
  /** False on PostgreSQL, whose own tools make its backups. */
  isPossible: boolean;
  /** Missing if the server makes none. */
  schedule?: { hours: number; kept: number; folder: string };
  /** The newest first. */
  backups: StoredBackup[];
  /** The last attempt's failure. */
  failure?: { cause: string; failedAt: number };
  /** Derived from the folder, so it works even if a full disk kept the failure from being recorded. */
  isOverdue: boolean;
}

export async function backupState(): Promise<BackupState> {
  const { DATABASE_URL, THICKET_BACKUP_HOURS: hours, THICKET_BACKUPS_KEPT: kept } = config();
  const stored = { isPossible: !DATABASE_URL, backups: DATABASE_URL ? [] : await listBackups(), isOverdue: false };
  if (DATABASE_URL || kept === 0) return stored;
  const [latest] = stored.backups;
  return {
    ...stored,
    schedule: { hours, kept, folder: backupPath() },
    failure: await findJobFailure(reader(), JOB),
    isOverdue: latest !== undefined && Date.now() - latest.madeAt > (hours + 1) * HOUR,
  };
}

export function loadBackups(actor: Actor): Promise<Result<BackupState>> {
  return attempt(async () => {
    requireAdmin(actor);
    return backupState();
  });
}
