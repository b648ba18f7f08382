import { open, rename, rm, stat } from 'node:fs/promises';
import { isDatabaseFile } from '@/db/storage';
import { config } from '@/lib/core/config/config';
import { emptinessWarning } from './empty-site';
import { refuse } from '@/lib/core/use-case';

const UNWRITABLE: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is a file, and not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EEXIST: 'a file of that name is in the way',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Creates a file that only its owner can read, calls `fill` to write it, and then renames it to `path`. */
export async function writeAtomically<Value>(path: string, fill: (draft: string) => Promise<Value>): Promise<Value> {
  const draft = `${path}.${process.pid}.part`;
  try {
    if (isDatabaseFile(config().THICKET_DATA_DIR, path)) refuse('invalid', `${path} is the site's own database.`);
    const present = await stat(path).catch(() => undefined);
    if (present && !present.isFile()) refuse('invalid', `${path} is a folder or a device. Name a file.`);
    const handle = await open(draft, 'wx', 0o600);
    try {
      const value = await fill(draft);
      const emptiness = present && present.size > (await stat(draft)).size && (await emptinessWarning());
      if (emptiness) refuse('invalid', `${path} holds more than this site does, and was not replaced. ${emptiness}`);
      await handle.sync();
      await rename(draft, path);
      return value;
    } finally {
      await handle.close();
      await rm(draft, { force: true });
    }
  } catch (error) {
    return refuseIfUnwritable(path, error);
  }
}

/** Refuses with the cause if the error is the file system's, and otherwise throws it again. */
export function refuseIfUnwritable(path: string, error: unknown): never {
  const reason = UNWRITABLE[(error as NodeJS.ErrnoException).code ?? ''];
  if (reason) refuse('invalid', `${path} cannot be written: ${reason}.`);
  throw error;
}
