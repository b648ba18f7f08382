import { renameSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { isDatabaseFile, sqliteOutageOf } from '@/db/storage';
import { config } from '@/lib/core/config/config';
import { refuse } from '@/lib/core/use-case';
import { restoreAdvice } from '../backup/restore-advice';
import { withDraft } from './draft';
import { emptinessWarning } from './empty-site';
import { refuseIfUnwritable } from './unwritable';

/** Creates a file that only its owner can read, calls `fill` to write it, and then renames it to `path`. */
export async function writeAtomically<Value>(path: string, fill: (draft: string) => Promise<Value>): Promise<Value> {
  try {
    if (isDatabaseFile(config().THICKET_DATA_DIR, path)) refuse('invalid', `${path} is the site's own database.`);
    const present = await stat(path).catch(() => undefined);
    if (present && !present.isFile()) refuse('invalid', `${path} is a folder or a device. Name a file.`);
    return await withDraft(path, async (draft) => {
      const value = await fill(draft);
      const emptiness = present && present.size > (await stat(draft)).size && (await emptinessWarning());
      if (emptiness) refuse('invalid', `${path} holds more than this site does, and was not replaced. ${emptiness}`);
      const handle = await open(draft, 'r+');
      await handle.sync().finally(() => handle.close());
      renameSync(draft, path);
      return value;
    });
  } catch (error) {
    const outage = sqliteOutageOf(error);
    if (outage === 'the database is damaged')
      refuse('unavailable', `${path} was not written, because ${outage}. ${await restoreAdvice()}`);
    if (outage) refuse('unavailable', `${path} cannot be written: ${outage}.`);
    return refuseIfUnwritable(path, error);
  }
}
