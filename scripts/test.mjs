// `npm test`: installs what is missing, then runs every check against the production build.
// `npm run check` passes --quick, which leaves out the browser tests and the slowest unit tests, and builds no site.
import { findBrowser, installFirefox } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { installCaddy } from './caddy.mjs';
import { check, useRamDisk } from './checks.mjs';
import { installNginx } from './nginx.mjs';

const isQuick = process.argv.includes('--quick');
// A cache misses what a change of types does to other files, so the full run uses none.
const LINT_CACHE = isQuick ? ['--cache', '--cache-location', 'node_modules/.cache/eslint.json'] : [];

// The tests make their own databases.
delete process.env.DATABASE_URL;

/** @type {Promise<void>[]} */
const checks = [];

const installing = installPackages(async () => {
  await buildCommand();
  if (!isQuick) {
    process.env.THICKET_BROWSER = await findBrowser();
    await buildSite();
  }
  checks.push(check('oxfmt', '--check'), check('tsc'), check('eslint', '--max-warnings', '0', ...LINT_CACHE, '.'));
});
if (!isQuick) {
  installFirefox();
  installCaddy();
  installNginx();
}
await installing;

useRamDisk();
// They run side by side, because each alone would leave a core idle for part of the time.
if (isQuick) checks.push(check('vitest', 'run', '--mode', 'quick'));
else checks.push(check('vitest', 'run'), check('playwright', 'test'));
await Promise.all(checks);
