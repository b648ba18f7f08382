import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { packageRoot } from '@/lib/site/open';

const scriptsIn = (html: string): Set<string> => new Set(html.match(/static\/chunks\/[\w~.-]+\.js/g));
const built = (path: string): Buffer => readFileSync(join(packageRoot(), '.next', path));

/** Gzipped bytes of the page's scripts, less those that Next's own error page loads, which has no code of ours. */
export function ownScriptBytes(html: string): number {
  const framework = scriptsIn(built('server/app/_global-error.html').toString());
  const own = [...scriptsIn(html)].filter((script) => !framework.has(script));
  return own.reduce((sum, script) => sum + gzipSync(built(script), { level: 9 }).length, 0);
}
