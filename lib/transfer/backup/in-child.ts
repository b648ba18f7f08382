// Makes a running server's backup in a child process, because copying and checking would block the event loop.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, statfs } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { text } from 'node:stream/consumers';
import { databaseSize } from '@/db/storage';
import { refuseIfUnwritable } from '../export/unwritable';
import { byteSize } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { commandFile } from '@/lib/core/runtime/package-files';
import { config } from '@/lib/core/config/config';
import { refuse } from '@/lib/core/use-case';
import { backupPath } from './folder';

/** The free space that must remain after a backup, in addition to the database's size. */
const RESERVE_BYTES = 100_000_000;

/** Refuses if the folder cannot be made, or a backup would leave its disk nearly full. */
export async function requireFreeSpace(): Promise<void> {
  const folder = backupPath();
  const { bavail, bsize } = await mkdir(folder, { recursive: true, mode: 0o700 })
    .then(() => statfs(folder))
    .catch((error: unknown) => refuseIfUnwritable(folder, error));
  const [free, needed] = [bavail * bsize, 2 * databaseSize(config().THICKET_DATA_DIR) + RESERVE_BYTES];
  if (free < needed) {
    refuse(
      'unavailable',
      t('The backup was skipped, so as not to fill the disk: {folder} has {freeSize} free, and needs {neededSize}.', {
        folder,
        freeSize: byteSize(free),
        neededSize: byteSize(needed),
      }),
    );
  }
}

/** Writes a checked backup into the folder, or refuses with the cause. */
export async function backUpInChild(name: string, signal?: AbortSignal): Promise<void> {
  const child = spawn(process.execPath, [commandFile(), 'backup', backupPath(name)], {
    env: { ...process.env, THICKET_DATA_DIR: config().THICKET_DATA_DIR, THICKET_LOG_LEVEL: 'silent' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  await once(child, 'spawn');
  // The child deletes its part file as it stops.
  const stop = (): boolean => child.kill('SIGTERM');
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    setPriority(child.pid ?? 0, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The child has exited, or the system forbids this. The backup then runs at normal priority.
  }
  const [errors, [code, killedBy]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  signal?.removeEventListener('abort', stop);
  if (code === 0) return;
  refuse('unavailable', /^thicket: (.*)/m.exec(errors)?.[1] ?? `The backup’s process ended with ${killedBy ?? code}.`);
}
