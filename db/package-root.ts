import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The folder of package.json, from source files and from the bundled command alike. */
export function packageRoot(): string {
  return dirname(createRequire(import.meta.url).resolve('thicket-comments/package.json'));
}
