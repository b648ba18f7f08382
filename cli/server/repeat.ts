import { log } from '@/lib/log';

/** Runs a chore now, and again `pauseMs` after each run ends. Returns a function that stops it and waits for it. */
export function repeat(name: string, pauseMs: number, chore: () => Promise<void>): () => Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  let isFailing = false;

  async function run(): Promise<void> {
    try {
      await chore();
      isFailing = false;
    } catch (error) {
      if (!isFailing) log.error({ err: error }, `${name} failed, and will be tried again`);
      isFailing = true;
    }
    if (!isStopped) timer = setTimeout(() => (running = run()), pauseMs);
  }

  let running = run();
  return async () => {
    isStopped = true;
    clearTimeout(timer);
    await running;
  };
}
