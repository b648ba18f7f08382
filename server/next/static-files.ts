// Serves the files of public/ and the stylesheets that Next has built.
import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { packageRoot } from '@/lib/core/runtime/package-files';
import { pathOf, paths } from '@/lib/core/urls/paths';
import type { Rendered } from '../http/buffered-response';

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Returns a function that gives the response for a file's URL, and undefined for any other. */
export function staticFiles(): (url: string) => Promise<Rendered> | undefined {
  const folders = [
    // Other sites load these from fixed URLs, so browsers must revalidate them.
    { folder: 'public', prefix: paths.home(), cacheControl: 'public, max-age=0' },
    { folder: '.next/static', prefix: paths.nextAssets('/'), cacheControl: 'public, max-age=31536000, immutable' },
  ];
  const readers = new Map<string, () => Promise<Rendered>>();
  for (const { folder, prefix, cacheControl } of folders) {
    for (const name of readdirSync(join(packageRoot(), folder), { recursive: true, encoding: 'utf8' })) {
      const type = TYPES[extname(name)];
      if (!type) continue;
      readers.set(prefix + name.replaceAll('\\', '/'), async () => ({
        status: 200,
        headers: { 'content-type': type, 'cache-control': cacheControl },
        body: await readFile(join(packageRoot(), folder, name)),
      }));
    }
  }
  return (url) => readers.get(pathOf(url))?.();
}
