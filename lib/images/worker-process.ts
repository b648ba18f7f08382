// sharp runs in a child process, whose memory goes back to the system when it ends, and whose crash harms nothing else.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { constants, getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { config } from '../core/config/config';
import { t } from '../core/language/translate';
import { busyMessage, Limiter } from '../core/runtime/limiter';
import { logger } from '../core/runtime/logger';
import { packageRoot } from '../core/runtime/package-files';
import { perProcess } from '../core/runtime/per-process';
import { refuse } from '../core/use-case';
import type { tasks } from './worker.mjs';

type Tasks = typeof tasks;
export type Header = Awaited<ReturnType<Tasks['header']>>;
/** Runs a task of worker.mjs on the image. */
export type Run = <Name extends keyof Tasks>(
  task: Name,
  ...input: Parameters<Tasks[Name]>
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

const MAX_WAITING_IMAGES = 32;
const TIMEOUT_MS = 30_000;
const IDLE_MS = 2_000;
/** On a busy core, this leaves the child a quarter of the time. With much less, conversions would time out. */
const NICENESS = 5;
/** How far a conversion may exceed its estimate's limit before it is stopped. */
const OVERRUN = 1.05;

const FAILURES = {
  damaged: () => t('The image is damaged, and cannot be read.'),
  memory: () => t('The image needs too much memory to convert. Scale it down, or save it as JPEG.'),
  timeout: () => t('The image takes too long to convert.'),
  crash: () => t('The image converter stopped unexpectedly. Try again, or save the image in another format.'),
};
type Reply = { value: unknown } | { failure: keyof typeof FAILURES };

const worker = perProcess<{ limiter: Limiter; child?: ChildProcess; idleTimer?: NodeJS.Timeout }>(
  'image worker',
  () => ({ limiter: new Limiter(MAX_WAITING_IMAGES) }),
);

/** The memory that a conversion may take, beyond that of the idle child. */
export function maxConversionBytes(): number {
  return config().THICKET_IMAGE_MB * 2 ** 20;
}

async function start(): Promise<ChildProcess> {
  const entry = join(/* turbopackIgnore: true */ packageRoot(), 'lib/images/worker.mjs');
  const child = spawn(process.execPath, ['--expose-gc', entry], {
    stdio: ['pipe', 'ignore', 'inherit', 'ipc'],
    serialization: 'advanced',
    // Otherwise glibc keeps the blocks that were freed, and one image's memory adds to the next one's.
    env: { ...process.env, MALLOC_MMAP_THRESHOLD_: '16384', MALLOC_ARENA_MAX: '1' },
  });
  await once(child, 'spawn');
  if (child.pid) setPriority(child.pid, Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  // A write fails only if the child has ended, which `ask` reports.
  for (const emitter of [child, child.stdin]) emitter?.on('error', () => undefined);
  // An idle child does not keep a command from ending. It ends when its parent does.
  for (const handle of [child, child.channel, child.stdin as Socket]) handle?.unref();
  return child;
}

function refuseUnstarted(error: unknown): never {
  logger.error({ err: error }, 'the image converter could not start');
  refuse('unavailable', busyMessage(), 'image');
}

function stop(): void {
  worker.child?.kill('SIGKILL');
  worker.child = undefined;
}

function ask(child: ChildProcess, task: keyof Tasks, input: unknown): Promise<Reply> {
  return new Promise((resolve) => {
    const timer = setTimeout(finish, TIMEOUT_MS, { failure: 'timeout' });
    const crashed = (): void => finish({ failure: 'crash' });
    function finish(reply: Reply): void {
      clearTimeout(timer);
      child.off('message', finish).off('disconnect', crashed);
      resolve(reply);
    }
    child.on('message', finish).on('disconnect', crashed);
    child.send({ task, input, maxBytes: OVERRUN * maxConversionBytes() }, (error) => error && crashed());
  });
}

/** Waits for the child to be free, and gives it `file`. If a task fails, the image is refused. */
export function withImage<Value>(file: Buffer, work: (run: Run) => Promise<Value>): Promise<Value> {
  return worker.limiter.run(async () => {
    clearTimeout(worker.idleTimer);
    const child = worker.child?.connected ? worker.child : (worker.child = await start().catch(refuseUnstarted));
    const run: Run = async (task, ...[input]) => {
      const reply = await ask(child, task, input);
      if ('value' in reply) return reply.value as never;
      stop();
      if (reply.failure !== 'damaged') logger.warn({ cause: reply.failure }, 'an image conversion was stopped');
      refuse('invalid', FAILURES[reply.failure](), 'image');
    };
    try {
      child.stdin?.write(file);
      await run('load', file.length);
      return await work(run);
    } finally {
      worker.idleTimer = setTimeout(stop, IDLE_MS).unref();
    }
  });
}
