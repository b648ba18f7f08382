// Temporary folders, the big thread's file, and running a benchmark on each database engine.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startPostgres } from '@/scripts/postgres.mjs';
import { writeThreads } from './pages/generate';

export const ENGINES = { sqlite: 'SQLite', postgres: 'PostgreSQL' };
export type EngineName = keyof typeof ENGINES;

export async function inTemporaryFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'thicket-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Resolves an argument against the folder where `npm run` was typed, because npm runs scripts in the project's. */
export function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '', path);
}

/** Returns the file given as `--thread`, or generates one in `folder`. */
export async function bigThreadFile(given: string | undefined, folder: string): Promise<string> {
  if (given) return fromCaller(given);
  const file = join(folder, 'thread.jsonl');
  await writeThreads(file, [1_406], 1);
  return file;
}

/**
 * Runs `measure` on one engine, or on both. A process's engine is fixed when it starts, so for PostgreSQL the command is
 * run again in a child process, with DATABASE_URL set.
 */
export async function onEngines(
  engine: EngineName | undefined,
  measure: (storage: { THICKET_DATA_DIR: string; DATABASE_URL?: string }, engineLabel: string) => Promise<void>,
): Promise<void> {
  const { DATABASE_URL } = process.env;
  if (DATABASE_URL || engine !== 'postgres') {
    const label = DATABASE_URL ? ENGINES.postgres : ENGINES.sqlite;
    await inTemporaryFolder((folder) => measure({ THICKET_DATA_DIR: folder, DATABASE_URL }, label));
  }
  if (DATABASE_URL || engine === 'sqlite') return;
  const postgres = await startPostgres({ isDurable: true });
  const [args, env] = [
    [fileURLToPath(import.meta.url), ...process.argv.slice(2)],
    { ...process.env, DATABASE_URL: postgres.url },
  ];
  if (spawnSync(process.execPath, args, { stdio: 'inherit', env }).status !== 0) process.exitCode = 1;
  postgres.discard();
}
