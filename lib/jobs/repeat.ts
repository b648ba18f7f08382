import { logger } from '@/lib/core/runtime/logger';

/** Stops a part of the server, and resolves when it has finished what it was doing. */
export type Stop = () => Promise<void>;

/** Runs a job now, and again `pauseMs` after each run ends. */
export function repeat(name: string, pauseMs: number, job: (stopping: AbortSignal) => Promise<unknown>): Stop {
  let timer: NodeJS.Timeout | undefined;
  const stopping = new AbortController();
  let isFailing = false;

  async function run(): Promise<void> {
    try {
      await job(stopping.signal);
      isFailing = false;
    } catch (error) {
      if (!isFailing) logger.error({ err: error }, `${name} failed, and will be tried again`);
      isFailing = true;
    }
    if (!stopping.signal.aborted) timer = setTimeout(() => (running = run()), pauseMs);
  }

  let running = run();
  return async () => {
    stopping.abort();
    clearTimeout(timer);
    await running;
  };
}
