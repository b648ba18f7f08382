import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const shared = globalThis as { thicketRoot?: string };

/**
 * The folder of package.json, from source files and from the bundled command alike. Next's copies of this module cannot
 * resolve it, so they use the path that the server stored at startup.
 */
export function packageRoot(): string {
  return (shared.thicketRoot ??= dirname(createRequire(import.meta.url).resolve('thicket-comments/package.json')));
}
