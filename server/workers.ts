// The primary's side of THICKET_WORKERS: it starts the workers, replaces any that exits, and stops them.
import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@/lib/core/runtime/logger';
import { config, setConfig } from '@/lib/core/config/config';
import { commandFile } from '@/lib/core/runtime/package-files';
import { answer, ask, receiveWakeUps } from './ipc';
import type { Stop } from '@/lib/jobs/repeat';

/** The pause after a worker has failed to start. */
const RETRY_MS = 1_000;
/** A worker that is this slow to report is left out of the metrics. */
const METRICS_TIMEOUT_MS = 3_000;

/** Resolves when every worker is listening. */
export async function startWorkers(count: number, stopping: Promise<void>): Promise<Stop> {
  const [running, listening] = [new Set<Worker>(), new Set<Worker>()];
  let isStopping = false;

  function start(): Promise<void> {
    const worker = cluster.fork();
    running.add(worker);
    receiveWakeUps(worker);
    answer(worker, 'all metrics', () =>
      Promise.all([...listening].map((one) => ask(one, 'metrics', METRICS_TIMEOUT_MS))),
    );
    return new Promise((resolve, reject) => {
      let failure = 'A worker ended as it started.';
      worker
        // Sending to a worker that has just died fails, and its exit is handled below.
        .on('error', () => undefined)
        .on('message', ({ failedStart }: { failedStart?: string }) => (failure = failedStart ?? failure))
        .on('listening', ({ port }) => {
          listening.add(worker);
          logger.info({ worker: worker.id, pid: worker.process.pid }, 'a worker is listening');
          // With PORT=0, the port is not known before this.
          setConfig({ ...config(), PORT: port });
          resolve();
        })
        .on('exit', (code, signal) => {
          running.delete(worker);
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
    for (const worker of running) worker.process.kill('SIGTERM');
    await Promise.all([...running].map((worker) => once(worker.process, 'exit')));
  });
  // Node ends a worker whose primary has exited, but only once the worker's event loop is free.
  process.on('exit', () => running.forEach((worker) => worker.process.kill('SIGKILL')));
  // Workers accept connections themselves. If the primary handed them out, they would wait for its background jobs,
  // and one given to a dying worker would never be answered or closed.
  cluster.schedulingPolicy = cluster.SCHED_NONE;
  cluster.setupPrimary({ exec: commandFile(), args: ['serve'] });
  await Promise.all(Array.from({ length: count }, start));
  return () => stopped;
}

/** Sends a worker's error to the primary, which prints it only once, and exits. */
export async function reportFailedStart(error: Error): Promise<never> {
  await new Promise((resolve) => process.send?.({ failedStart: error.message }, resolve));
  process.exit(1);
}
