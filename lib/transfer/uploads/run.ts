import { rm } from 'node:fs/promises';
import { reader, transaction } from '@/db/engine/connection';
import { findJob, updateJob } from '@/db/queries/transfer/jobs';
import { importFile } from '../import/import-file';
import type { Progress } from '../import-summary';
import { logger } from '@/lib/core/runtime/logger';
import { withFormLabels } from './form-labels';
import { uploadPath, type JobState, type Run } from './job';

const PROGRESS_MS = 1_000;
const MAX_POSTS_LISTED = 15;

/** Runs in the child process: imports an upload and records the job's progress. */
export async function runJob(id: number): Promise<void> {
  const job = await findJob(reader(), id);
  if (!job) throw new Error(`There is no upload ${id}.`);
  const state = job.state as JobState;
  const record = (run: Run): Promise<void> => transaction((tx) => updateJob(tx, id, { ...state, run }));
  const { pid } = process;
  await record({ phase: 'running', pid });

  let nextReportAt = 0;
  const onProgress = (progress: Progress): void => {
    if (Date.now() < nextReportAt) return;
    nextReportAt = Infinity;
    record({ phase: 'running', pid, progress })
      .catch((error: unknown) => logger.warn({ err: error }, "an import's progress could not be recorded"))
      .finally(() => (nextReportAt = Date.now() + PROGRESS_MS));
  };
  const path = uploadPath(state.upload);
  const result = await importFile(path, { ...state.options, fileName: job.fileName, onProgress });
  if (!result.ok) return record({ phase: 'failed', message: withFormLabels(result.message), option: result.field });

  const { posts, warnings } = result.value;
  if (!state.options.dryRun) await rm(path, { force: true });
  await record({
    phase: 'done',
    summary: { ...result.value, posts: posts.slice(0, MAX_POSTS_LISTED), warnings: warnings.map(withFormLabels) },
    postCount: posts.length,
  });
}
