// `npm run soak`: builds what has changed, then runs test/soak/main.ts against a copy of the build.
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { buildCommand, buildSite, bundle, installPackages } from './build.mjs';
import { startPostgres } from './postgres.mjs';
import { ROOT, say } from './run.mjs';

/** What a built Thicket needs to run. Without scripts/, the command does not look for changes to build. */
const BUILD = [
  ...['package.json', 'next.config.mjs', 'cli/bin.mjs', 'dist/thicket.mjs', 'dist/text-worker.mjs', 'public', '.next'],
  ...['dist/browser', 'db/sqlite/background-worker.mjs', 'lib/images/worker.mjs'],
  ...['dist/chunks', 'db/sqlite/migrations', 'db/postgres/migrations'],
];

/** @returns {never} */
function usage() {
  say('Usage: npm run soak -- [--kills 1000] [--engine sqlite|postgres] [--seed 9001]');
  process.exit(1);
}

function readOptions() {
  const text = /** @type {const} */ ({ type: 'string' });
  try {
    const { values } = parseArgs({ options: { kills: text, engine: text, seed: text } });
    const { kills = '1000', engine = 'sqlite', seed = '9001' } = values;
    const isValid = ['sqlite', 'postgres'].includes(engine) && [kills, seed].every((n) => /^[1-9]\d{0,8}$/.test(n));
    return isValid ? { engine, kills: Number(kills), seed: Number(seed) } : usage();
  } catch {
    return usage();
  }
}

const { engine, kills, seed } = readOptions();
// The soak makes its own database.
delete process.env.DATABASE_URL;

await installPackages();
await buildCommand();
await buildSite();

// The checkout may be edited and built again while the soak runs.
const copy = mkdtempSync(join(tmpdir(), 'thicket-soak-'));
process
  .on('exit', () => rmSync(copy, { recursive: true }))
  .on('SIGINT', () => process.exit(1))
  .on('SIGTERM', () => process.exit(1));
const filter = (/** @type {string} */ path) => !['cache', 'dev'].includes(relative(join(ROOT, '.next'), path));
for (const path of BUILD) cpSync(join(ROOT, path), join(copy, path), { recursive: true, filter });
symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
const main = join(copy, 'dist/soak.mjs');
await bundle('test/soak/main.ts', 'dist/soak.mjs');
cpSync(join(ROOT, 'dist/soak.mjs'), main);

if (engine === 'postgres') {
  const postgres = await startPostgres({ isDurable: true });
  process.on('exit', postgres.discard);
  process.env.DATABASE_URL = postgres.url;
}
say(`Soaking on ${engine}, with seed ${seed}. The sources may change from now on.`);
const { runSoak } = await import(pathToFileURL(main).href);
await runSoak({ kills, seed, bin: join(copy, 'cli/bin.mjs') });
