// `npm test`: installs what is missing, then runs every check against the production build.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { run, say } from './run.mjs';

// The tests make their own databases.
delete process.env.DATABASE_URL;

await installPackages();
const env = { THICKET_BROWSER: await findBrowser() };
await buildCommand();
await buildSite();

for (const check of [
  ['prettier', '--check', '--log-level', 'warn', '.'],
  ['eslint', '--max-warnings', '0', '.'],
  ['tsc', '--noEmit'],
  ['vitest', 'run'],
  ['playwright', 'test'],
]) {
  say(`\n> ${check.join(' ')}`);
  run('npx', ['--no', '--', ...check], { env, stdout: 1 });
}
