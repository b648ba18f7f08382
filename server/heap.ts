// V8 sizes its heap for a machine with plenty of memory. Its limits are fixed when Node starts, but the rates at which
// it grows are not.
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const MEGABYTE = 1024 * 1024;
/** The young generation is two semi-spaces. They start at 1 MB, which makes rendering slower, and could reach 16. */
const MAX_SEMI_SPACE_BYTES = 8 * MEGABYTE;
/** Before this, it is loading code that would enlarge them, and on a quiet site nothing would shrink them. */
const RENDERS_UNTIL_BUSY = 20;
const CHECK_EVERY = 5;

/**
 * Above this and the caches, V8 compacts its heap at every collection. That costs a quarter of the speed and makes pauses
 * longer, so it is only for a server whose requests have had to queue within `LOAD_REMEMBERED_MS`.
 */
const USUAL_BYTES = 160 * MEGABYTE;
const LOAD_REMEMBERED_MS = 60_000;

let renders = 0;
let queuedAt = -Infinity;

function limitYoungGeneration(): void {
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  const hasRoom = young && 2 * (young.space_used_size + young.space_available_size) <= MAX_SEMI_SPACE_BYTES;
  setFlagsFromString(`--semi-space-growth-factor=${hasRoom && renders >= RENDERS_UNTIL_BUSY ? 2 : 1}`);
}

/** Call it before the server's code loads. */
export function keepHeapSmall(): void {
  // By default the heap may grow to four times its live size between two collections.
  setFlagsFromString('--heap-growing-percent=40');
  limitYoungGeneration();
  // V8 resets that flag when it starts a thread.
  process.on('worker', (worker) => worker.once('online', limitYoungGeneration));
}

export function noteRender(cacheMegabytes: number, areOthersWaiting: boolean): void {
  if (areOthersWaiting) queuedAt = performance.now();
  if (++renders % CHECK_EVERY > 0) return;
  limitYoungGeneration();
  const isUnderLoad = performance.now() - queuedAt < LOAD_REMEMBERED_MS;
  const isLarge = isUnderLoad && process.memoryUsage.rss() > USUAL_BYTES + cacheMegabytes * MEGABYTE;
  setFlagsFromString(
    isLarge ? '--optimize-for-size --heap-growing-percent=10' : '--no-optimize-for-size --heap-growing-percent=40',
  );
}
