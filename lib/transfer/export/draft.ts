// A command writes a file as a draft, and renames that when it is complete. Beside the draft is a lock file, which shows
// whether its writer is alive. A process id could not, because containers that share a folder have their own ids.
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { lockFile } from '@/db/queries/transfer/copies';
import { SIDE_FILES } from '@/db/storage';

const DRAFT = /\.thicket-[\da-f]{12}\.part$/;
const LOCK = '-lock';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Gives `work` an empty file beside `target` that only its owner can read, and deletes it unless `work` renames it.
 * The renaming must be synchronous and come last, because a signal ends the process and says that nothing has changed.
 */
export async function withDraft<Value>(target: string, work: (draft: string) => Promise<Value>): Promise<Value> {
  const draft = resolve(`${target}.thicket-${randomBytes(6).toString('hex')}.part`);
  discardAbandonedDrafts(dirname(draft));

  function stop(signal: (typeof SIGNALS)[number]): never {
    discard(draft);
    console.error(`thicket: Stopped by ${signal}. ${target} was not changed.`);
    // `exit` would wait for a thread that is copying. It is for a container's first process, which ignores the signal.
    process.off(signal, stop).kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  }

  let unlock: (() => void) | undefined;
  writeFileSync(draft + LOCK, '', { flag: 'wx', mode: 0o600 });
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    unlock = lockFile(draft + LOCK);
    // Some network disks have no locks. A draft without a lock file is never taken for abandoned.
    if (!unlock) rmSync(draft + LOCK);
    writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
    return await work(draft);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    unlock?.();
    discard(draft);
  }
}

/** Deletes the drafts of processes that were killed. A draft is created after its lock is taken, so there is no race. */
export function discardAbandonedDrafts(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter((name) => DRAFT.test(name))) {
      const unlock = lockFile(join(folder, name + LOCK));
      unlock?.();
      if (unlock) discard(join(folder, name));
    }
  } catch {
    // The folder is missing or belongs to someone else. Whoever writes there next reports that.
  }
}

function discard(draft: string): void {
  for (const suffix of [...SIDE_FILES, '', LOCK]) rmSync(draft + suffix, { force: true });
}
