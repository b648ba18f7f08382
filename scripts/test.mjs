// `npm test`: installs what is missing, then runs every check against the production build.
// `npm run check` passes --quick, which leaves out the browser tests and the slowest unit tests, and builds no site.
import { findBrowser, installFirefox } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { installNginx } from './nginx.mjs';
import { runAside, say } from './run.mjs';

const isQuick = process.argv.includes('--quick');

// The tests make their own databases.
delete process.env.DATABASE_URL;

/** @param {string[]} command */
function check(...command) {
  say(`> ${command.join(' ')}`);
  return runAside('npx', ['--no', '--', ...command], { stdout: 1 });
}

/**
 * A cache misses what a change of types does to other files, so the full run uses none.
 * @param {string} tool
 */
const cacheFlags = (tool) => (isQuick ? ['--cache', '--cache-location', `node_modules/.cache/${tool}.json`] : []);

await installPackages(async () => {
  await buildCommand();
  if (!isQuick) {
    process.env.THICKET_BROWSER = await findBrowser();
    installFirefox();
    installNginx();
    await buildSite();
  }
  await Promise.all([
    check('prettier', '--check', '--log-level', 'warn', ...cacheFlags('prettier'), '.'),
    check('eslint', '--max-warnings', '0', ...cacheFlags('eslint'), '.'),
    check('tsc', '--noEmit'),
  ]);
});
if (isQuick) await check('vitest', 'run', '--mode', 'quick');
else {
  await check('vitest', 'run');
  await check('playwright', 'test');
}
