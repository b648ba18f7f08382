import { AsyncResource } from 'node:async_hooks';
import { commits } from '@/db/engine/connection';
import type { Counter } from '@/db/queries/posts/versions';
import { logger } from '../core/runtime/logger';

/** The shortest pause between two runs. It also paces the attempts to reach a mail server or receiver that is down. */
const MIN_PAUSE_MS = 500;
const RETRY_MS = 3_000;

/** Stops a part of the server, and resolves when that part has finished its current work. */
export type Stop = () => Promise<void>;

export interface Job {
  name: string;
  /** The longest pause between two runs. Without it, the job sleeps until it is woken. */
  intervalMs?: number;
  /** A commit that raises this counter wakes the job. */
  wakesOn?: Counter;
  /** May resolve to the time at which more work is due. */
  run(stopping: AbortSignal): Promise<unknown>;
}

/** Runs a job at once, and then whenever it is due or woken. Its runs never overlap. */
export function repeat({ name, intervalMs = Infinity, wakesOn, run }: Job): Stop {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  /** Undefined during a run. */
  let endedAt: number | undefined;
  let isWoken = false;
  let isFailing = false;

  async function runOnce(): Promise<void> {
    endedAt = undefined;
    isWoken = false;
    let pauseMs = intervalMs;
    try {
      const dueAt = await run(stopping.signal);
      if (typeof dueAt === 'number') pauseMs = Math.min(pauseMs, dueAt - Date.now());
      isFailing = false;
    } catch (error) {
      if (!isFailing) logger.error({ err: error }, `${name} failed, and will be tried again`);
      isFailing = true;
      // The work that woke the job is still waiting, and nothing else may wake it.
      if (wakesOn) pauseMs = RETRY_MS;
    }
    endedAt = performance.now();
    runAfter(isWoken ? MIN_PAUSE_MS : Math.max(pauseMs, MIN_PAUSE_MS));
  }

  function runAfter(ms: number): void {
    clearTimeout(timer);
    if (ms < Infinity && !stopping.signal.aborted) timer = setTimeout(() => (running = runOnce()), ms);
  }

  // Without `bind`, the job would inherit the async context of the request that woke it, including its language.
  const wake = AsyncResource.bind(() => {
    if (endedAt !== undefined && !isWoken) runAfter(Math.max(0, endedAt + MIN_PAUSE_MS - performance.now()));
    isWoken = true;
  });

  if (wakesOn) commits.on(wakesOn, wake);
  let running = runOnce();
  return async () => {
    stopping.abort();
    clearTimeout(timer);
    if (wakesOn) commits.off(wakesOn, wake);
    await running;
  };
}
