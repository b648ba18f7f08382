import { mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { backupAdvice, databaseFile, isDatabaseFile, sqliteOutageOf } from '@/db/storage';
import { backUp, restore } from '@/db/queries/transfer/copies';
import { withDraft } from '../export/draft';
import { unwritableReason } from '../export/unwritable';
import { writeAtomically } from '../export/write-file';
import { config, type Config } from '@/lib/core/config/config';
import { byteSize } from '@/lib/core/language/format';
import { attempt, refuse, type Result } from '@/lib/core/use-case';

/** Copies the open site's database to `path`, and checks the copy. Resolves to its size in bytes. */
export function backUpSite(path: string): Promise<Result<number>> {
  return attempt(() =>
    writeAtomically(path, async (draft) => {
      const advice = backupAdvice(config().DATABASE_URL);
      if (advice) refuse('invalid', advice);
      const fault = await backUp(config().THICKET_DATA_DIR, draft);
      if (!fault) return (await stat(draft)).size;
      // eslint-disable-next-line no-restricted-syntax -- only a command gets here
      refuse('invalid', `No backup was written, because the copy failed its check: ${fault}. Run "thicket check".`);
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
  const backup = await stat(path).catch(() => undefined);
  if (!backup?.isFile()) return refusal('there is no such file');
  if (isDatabaseFile(dataDir, path)) return refusal("it is the site's own database");
  let outcome;
  try {
    await mkdir(dataDir, { recursive: true });
    outcome = await withDraft(databaseFile(dataDir), (draft) => restore(dataDir, path, draft));
  } catch (error) {
    const reason = unwritableReason(error) ?? sqliteOutageOf(error);
    if (!reason) throw error;
    const folder = dirname((error as { dest?: string }).dest ?? databaseFile(dataDir));
    return refusal(
      reason === 'the disk is full'
        ? `the disk of ${folder} has no room for a copy of the database (${byteSize(backup.size)})`
        : `it cannot be copied to ${folder}, because ${reason}`,
    );
  }
  if ('fault' in outcome) return refusal(outcome.fault);
  if ('isInUse' in outcome) return refusal('the server or another command is using the database, and must stop first');
  return { ok: true, value: outcome.previousFile };
}
