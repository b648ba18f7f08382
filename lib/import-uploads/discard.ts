// Other systems' exports hold commenters' emails and IPs, so an upload is not kept for long.
import { readdir, rm, stat } from 'node:fs/promises';
import { transaction } from '@/db/connection';
import { deleteJob } from '@/db/transfer/jobs';
import { requireAdmin, type Actor } from '../accounts/viewer';
import { t } from '../language/translate';
import { DAY } from '../time';
import { attempt, refuse, type Result } from '../use-case';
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
