import { join } from 'node:path';
import { Tinypool } from 'tinypool';
import { scheduling } from '@/lib/text/schedule';
import { MINUTE } from '@/lib/core/runtime/time';
import { packageRoot } from '@/lib/core/runtime/package-files';

/** Moves the rendering of long texts to a worker thread, which starts on demand and exits when it is idle. */
export function prepareTextsInWorker(): void {
  const pool = new Tinypool({
    filename: join(packageRoot(), 'dist/text-worker.mjs'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 5 * MINUTE,
    // If a text exhausts this memory despite the parser's limits, only its own request fails.
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  scheduling.inWorker = (source) => pool.run(source);
}
