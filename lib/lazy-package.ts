import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '@/db/package-root';

/**
 * Loads a large package when it is first needed. Next's build does not see it, so the process has one copy, or none on
 * a site that never uses it.
 */
export function lazyPackage<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= createRequire(join(packageRoot(), 'package.json'))(name) as Package);
}
