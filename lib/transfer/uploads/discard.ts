// Other systems' exports hold commenters' emails and IPs, so an upload is not kept for long.
import { readdir, rm, stat } from 'node:fs/promises';
import { transaction } from '@/db/engine/connection';
import { deleteJob } from '@/db/queries/transfer/jobs';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { DAY } from '@/lib/core/runtime/time';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { uploadPath } from './job';
import { jobToChange } from './start';

export function discardJob(actor: Actor, id: number): Promise<Result> {
  return attempt(async () => {
    requireAdmin(actor);
    const upload = await transaction(async (tx) => {
      const { upload, run } = await jobToChange(tx, id);
      if (run.phase === 'running') refuse('conflict', t('That import is still running.'));
      await deleteJob(tx, id);
      return upload;
    });
    await rm(uploadPath(upload), { force: true });
  });
}

export async function discardOldUploads(now = Date.now()): Promise<void> {
  for (const upload of await readdir(uploadPath()).catch(() => [])) {
    const stats = await stat(uploadPath(upload)).catch(() => undefined);
    if (stats && stats.mtimeMs < now - DAY) await rm(uploadPath(upload), { force: true });
  }
}
