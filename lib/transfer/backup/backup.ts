import { stat } from 'node:fs/promises';
import { backupAdvice, isDatabaseFile } from '@/db/storage';
import { backUp, restore } from '@/db/queries/transfer/copies';
import { writeAtomically } from '../export/write-file';
import { config, type Config } from '@/lib/core/config/config';
import { attempt, refuse, type Result } from '@/lib/core/use-case';

/** Copies the open site's database to `path`, and checks the copy. Resolves to its size in bytes. */
export function backUpSite(path: string): Promise<Result<number>> {
  return attempt(() =>
    writeAtomically(path, async (draft) => {
      const advice = backupAdvice(config().DATABASE_URL);
      if (advice) refuse('invalid', advice);
      const fault = backUp(config().THICKET_DATA_DIR, draft);
      // eslint-disable-next-line no-restricted-syntax -- only a command gets here
      if (fault) refuse('invalid', `No backup was written, because the copy failed its check: ${fault}.`);
      return (await stat(draft)).size;
    }),
  );
}

/** Restores without opening the site, whose database may be damaged. Resolves to the old database's new path. */
export async function restoreSite(
  { THICKET_DATA_DIR: dataDir, DATABASE_URL }: Config,
  path: string,
): Promise<Result<string | undefined>> {
  const advice = backupAdvice(DATABASE_URL);
  if (advice) return { ok: false, code: 'invalid', message: advice };
  const refusal = (reason: string): Result<never> => ({
    ok: false,
    code: 'invalid',
    message: `${path} was not restored: ${reason}. Nothing was changed.`,
  });
  if (!(await stat(path).catch(() => undefined))?.isFile()) return refusal('there is no such file');
  if (isDatabaseFile(dataDir, path)) return refusal("it is the site's own database");
  const outcome = restore(dataDir, path);
  if ('fault' in outcome) return refusal(outcome.fault);
  if ('isInUse' in outcome) return refusal('the server or another command is using the database, and must stop first');
  return { ok: true, value: outcome.previousFile };
}
