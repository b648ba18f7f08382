// `npm run record-release -- <checkout> <name>`: makes test/releases/<name>/ from a built checkout of that release.
import { join, resolve } from 'node:path';
import { bundle, installPackages } from './build.mjs';
import { ROOT, say } from './run.mjs';

const [checkout, name] = process.argv.slice(2);
if (!checkout || !name) {
  say('Usage: npm run record-release -- <checkout of the release> <name>');
  process.exit(1);
}

// The recorder makes its own databases.
delete process.env.DATABASE_URL;

/** @param {string} entry */
async function load(entry) {
  const output = `dist/record-${entry.split(/[\\/]/).at(-1)}.mjs`;
  await bundle(entry, output);
  return import(new URL(`../${output}`, import.meta.url).href);
}

await installPackages();
const { recordRelease } = await load('test/releases/record.ts');
await recordRelease(join(ROOT, 'test/releases', name), {
  root: resolve(checkout),
  SETTINGS: (await load(resolve(checkout, 'lib/core/settings/settings.ts'))).SETTINGS,
  ENVIRONMENT: (await load(resolve(checkout, 'lib/core/config/config.ts'))).ENVIRONMENT,
  vocabulary: await load(resolve(checkout, 'db/vocabulary.ts')),
});
