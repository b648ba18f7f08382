// An import job: an uploaded file and the state of its latest run.
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { reader } from '@/db/engine/connection';
import { findImport } from '@/db/queries/transfer/imports';
import { findJob, listJobs, type JobRow } from '@/db/queries/transfer/jobs';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import type { TypedOptions } from '../import-options';
import type { Progress, Summary } from '../import-summary';
import { t } from '@/lib/core/language/translate';
import { config } from '@/lib/core/config/config';
import { MINUTE } from '@/lib/core/runtime/time';
import { attempt, refuse, type Result } from '@/lib/core/use-case';

const MAX_JOBS_LISTED = 10;
/** A run that reports nothing for this long counts as dead, because its process id may have been reused. */
const MAX_SILENCE_MS = 15 * MINUTE;

/** This message is stored in English, and translated when it is shown. */
export const INTERRUPTED = 'The import was interrupted. What it had added is sound: run it again to finish.';

export type Run =
  | { phase: 'running'; pid: number; progress?: Progress }
  /** `summary.posts` holds only the first of `postCount`. */
  | { phase: 'done'; summary: Summary; postCount: number }
  /** `option` is the option that would fix the failure. */
  | { phase: 'failed'; message: string; option?: string };

export interface JobState {
  /** The file's name in the folder of uploads. */
  upload: string;
  /** The machine that has the file, and runs the import. */
  host: string;
  options: TypedOptions;
  run: Run;
}

export interface Job extends Omit<JobState, 'upload' | 'host'> {
  id: number;
  fileName: string;
  createdAt: number;
  /** Whether the file is still here, to run again. */
  hasFile: boolean;
  /** Whether the import has been undone. */
  isUndone: boolean;
}

export function uploadPath(upload = ''): string {
  return join(config().THICKET_DATA_DIR, 'uploads', upload);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A run whose process has gone counts as failed. */
export function stateOf(row: JobRow): JobState {
  const state = row.state as JobState;
  const isLost =
    state.run.phase === 'running' &&
    ((state.host === hostname() && !isAlive(state.run.pid)) || Date.now() - row.updatedAt > MAX_SILENCE_MS);
  return isLost ? { ...state, run: { phase: 'failed', message: INTERRUPTED } } : state;
}

async function toJob(row: JobRow): Promise<Job> {
  const { upload, options, run } = stateOf(row);
  const { id, fileName, createdAt } = row;
  const importId = run.phase === 'done' && run.summary.importId;
  const isUndone = Boolean(importId) && (await findImport(reader(), importId || 0))?.status === 'undone';
  return { id, fileName, createdAt, options, run, isUndone, hasFile: existsSync(uploadPath(upload)) };
}

export function noSuchJob(): never {
  refuse('not-found', t('That upload does not exist, or has been discarded.'));
}

export function loadJob(actor: Actor, id: number): Promise<Result<Job>> {
  return attempt(async () => {
    requireAdmin(actor);
    return toJob((await findJob(reader(), id)) ?? noSuchJob());
  });
}

export function loadJobs(actor: Actor): Promise<Result<Job[]>> {
  return attempt(async () => {
    requireAdmin(actor);
    return Promise.all((await listJobs(reader(), MAX_JOBS_LISTED)).map(toJob));
  });
}
