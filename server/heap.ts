// V8 sizes its heap for a machine with plenty of memory. These flags can be set while it runs.
import { setFlagsFromString } from 'node:v8';

/** A site that has rendered this many pages is using the young generation for pages, and not only to load code. */
const RENDERS_UNTIL_BUSY = 30;

let renders = 0;

/** Call it before the server's code loads. */
export function keepHeapSmall(): void {
  // By default the heap may grow to four times its live size between two collections.
  setFlagsFromString('--heap-growing-percent=40');
  // Loading code would grow the young generation from 2 MB to 32, and on a quiet site nothing would shrink it.
  setFlagsFromString('--semi-space-growth-factor=1');
}

/** A large young generation makes rendering a quarter faster. V8 shrinks it again after the work has ended. */
export function noteRender(): void {
  if (++renders === RENDERS_UNTIL_BUSY) setFlagsFromString('--semi-space-growth-factor=2');
}
