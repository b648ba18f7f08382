import { logger } from '@/lib/logger';

/** Runs a chore now, and again `pauseMs` after each run ends. Returns a function that stops it and waits for it. */
export function repeat(
  name: string,
  pauseMs: number,
  chore: (stopping: AbortSignal) => Promise<unknown>,
): () => Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const stopping = new AbortController();
  let isFailing = false;

  async function run(): Promise<void> {
    try {
      await chore(stopping.signal);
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
