import { join } from 'node:path';
import { packageRoot } from '@/db/engine/package-root';

export { packageRoot };

/** The built `thicket` command, for child processes. cli/bin.mjs would rebuild a changed checkout under the server. */
export function commandFile(): string {
  return join(packageRoot(), 'dist/thicket.mjs');
}
