import { refuse } from '@/lib/core/use-case';

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is a file, and not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EEXIST: 'a file of that name is in the way',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file is larger than the system allows',
  EIO: 'the disk is failing',
};

/** Returns the cause if the error is the file system's. */
export function unwritableReason(error: unknown): string | undefined {
  return REASONS[(error as NodeJS.ErrnoException).code ?? ''];
}

/** Refuses with the cause if the error is the file system's, and otherwise throws it again. */
export function refuseIfUnwritable(path: string, error: unknown): never {
  const reason = unwritableReason(error);
  if (reason) refuse('invalid', `${path} cannot be written: ${reason}.`);
  throw error;
}
