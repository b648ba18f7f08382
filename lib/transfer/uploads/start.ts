import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findJob, updateJob } from '@/db/queries/transfer/jobs';
import { requireAdmin, type Actor } from '@/lib/access/viewer';
import type { TypedOptions } from '../import-options';
import { t } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { commandFile } from '@/lib/core/runtime/package-files';
import { config } from '@/lib/core/config/config';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { INTERRUPTED, noSuchJob, stateOf, uploadPath, type JobState } from './job';

const TEXT_OPTIONS = ['siteUrl', 'map', 'dateOrder', 'timeZone', 'encoding', 'source'] as const;

export function optionsFrom(field: (name: string) => string | undefined): TypedOptions {
  const texts = TEXT_OPTIONS.map((name) => [name, field(name)?.slice(0, 1000) ?? '']);
  return { ...Object.fromEntries(texts), force: Boolean(field('force')), dryRun: field('run') !== 'import' };
}

/** The state of a job that is starting. It has this server's process id until the child writes its own. */
export function starting(upload: string, options: TypedOptions): JobState {
  return { upload, host: hostname(), options, run: { phase: 'running', pid: process.pid } };
}

export async function jobToChange(tx: Tx, id: number): Promise<JobState> {
  return stateOf((await findJob(tx, id)) ?? noSuchJob());
}

/** Runs the uploaded file again. While it is running, a second request counts as success and starts nothing. */
export function rerunJob(actor: Actor, id: number, options: TypedOptions, launch = launchChild): Promise<Result> {
  return attempt(async () => {
    requireAdmin(actor);
    const isStarted = await transaction(async (tx) => {
      const { upload, run } = await jobToChange(tx, id);
      if (run.phase === 'running') return false;
      if (!existsSync(uploadPath(upload))) refuse('conflict', t('The file is no longer here. Upload it again.'));
      await updateJob(tx, id, starting(upload, options));
      return true;
    });
    if (isStarted) launch(id);
  });
}

/** An import is CPU-bound, so it runs in a child process while the server goes on serving. */
export function launchChild(id: number): void {
  const child = spawn(process.execPath, [commandFile(), 'import-upload', String(id)], {
    env: { ...process.env, THICKET_DATA_DIR: config().THICKET_DATA_DIR },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  child.unref();
  child.on('error', (error) => logger.error({ err: error }, 'an import could not be started'));
  child.on('close', (code) => {
    if (code === 0) return;
    transaction(async (tx) => {
      const state = await jobToChange(tx, id);
      if (state.run.phase === 'running')
        await updateJob(tx, id, { ...state, run: { phase: 'failed', message: INTERRUPTED } });
    }).catch((error: unknown) => logger.error({ err: error }, 'a failed import could not be recorded'));
  });
}
