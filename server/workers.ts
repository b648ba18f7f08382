// The primary's side of THICKET_WORKERS: it starts the workers, replaces one that ends, and stops them.
import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@/lib/core/runtime/logger';
import { config, setConfig } from '@/lib/core/config/config';
import { commandFile } from '@/lib/core/runtime/package-files';
import { answer, ask, receiveWakeUps } from './ipc';
import type { Stop } from '@/lib/jobs/repeat';

/** So that a worker that cannot start is not tried without a pause. */
const RETRY_MS = 1_000;
/** A worker that is this slow to report is left out of the metrics. */
const METRICS_MS = 3_000;

/** Resolves when all of them listen. */
export async function startWorkers(count: number, stopping: Promise<void>): Promise<Stop> {
  const [living, listening] = [new Set<Worker>(), new Set<Worker>()];
  let isStopping = false;

  function start(): Promise<void> {
    const worker = cluster.fork();
    living.add(worker);
    receiveWakeUps(worker);
    answer(worker, 'all metrics', () => Promise.all([...listening].map((one) => ask(one, 'metrics', METRICS_MS))));
    return new Promise((resolve, reject) => {
      let failure = 'A worker ended as it started.';
      worker
        // Sending to a worker that has just died fails, and its exit is handled below.
        .on('error', () => undefined)
        .on('message', ({ failedStart }: { failedStart?: string }) => (failure = failedStart ?? failure))
        .on('listening', ({ port }) => {
          listening.add(worker);
          logger.info({ worker: worker.id, pid: worker.process.pid }, 'a worker is listening');
          // With PORT=0 the system has only now chosen one.
          setConfig({ ...config(), PORT: port });
          resolve();
        })
        .on('exit', (code, signal) => {
          living.delete(worker);
          if (isStopping) resolve();
          else if (listening.delete(worker)) void replace({ worker: worker.id, code, signal });
          else reject(new Error(failure));
        });
    });
  }

  async function replace(ended: object): Promise<void> {
    logger.warn(ended, 'a worker has ended, and is replaced');
    while (!isStopping) {
      try {
        return await start();
      } catch (error) {
        logger.error({ err: error }, 'a worker could not start, and will be tried again');
        await sleep(RETRY_MS);
      }
    }
  }

  const stopped = stopping.then(async () => {
    isStopping = true;
    for (const worker of living) worker.process.kill('SIGTERM');
    await Promise.all([...living].map((worker) => once(worker.process, 'exit')));
  });
  // A worker also ends by itself when the primary has gone, but not while it is busy.
  process.on('exit', () => living.forEach((worker) => worker.process.kill('SIGKILL')));
  // Workers accept connections themselves. Handed out by the primary, they would wait while it does scheduled work, and
  // one that went to a dying worker would never be answered or closed.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  cluster.setupPrimary({ exec: commandFile(), args: ['serve'] });
  await Promise.all(Array.from({ length: count }, start));
  return () => stopped;
}

/** In a worker: has the primary say why, so that the reason is printed once. */
export async function reportFailedStart(error: Error): Promise<never> {
  await new Promise((resolve) => process.send?.({ failedStart: error.message }, resolve));
  process.exit(1);
}
