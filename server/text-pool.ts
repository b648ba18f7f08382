import { join } from 'node:path';
import { Tinypool } from 'tinypool';
import { scheduling } from '@/lib/text/schedule';
import { MINUTE } from '@/lib/core/runtime/time';
import { packageRoot } from '@/lib/core/runtime/package-files';

/** Has long texts prepared in a worker thread, which starts when it is first needed and ends when it has been idle. */
export function prepareTextsInWorker(): void {
  const pool = new Tinypool({
    filename: join(packageRoot(), 'dist/text-worker.mjs'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 5 * MINUTE,
    // A text that got past the parser's budget would then fail its own request, and not the process.
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  scheduling.inWorker = (source) => pool.run(source);
}
