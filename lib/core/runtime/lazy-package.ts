import { createRequire } from 'node:module';
import { perProcess } from './per-process';

/** The command's bundle sets this before Next starts. In Next's own bundles, `import.meta.url` names no real file. */
const load = perProcess('require', () => createRequire(import.meta.url));

/**
 * Loads a large package when it is first needed. Next's build does not see it, so the process has one copy, or none on
 * a site that never uses it.
 */
export function lazyPackage<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= load(name) as Package);
}
