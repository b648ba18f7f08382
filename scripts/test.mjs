// `npm test`: installs what is missing, then runs every check against the production build.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { run, say } from './run.mjs';

// The tests make their own databases.
delete process.env.DATABASE_URL;

/** @param {string[]} command */
function check(...command) {
  say(`\n> ${command.join(' ')}`);
  run('npx', ['--no', '--', ...command], { stdout: 1 });
}

await installPackages(async () => {
  process.env.THICKET_BROWSER = await findBrowser();
  await buildCommand();
  await buildSite();
  check('prettier', '--check', '--log-level', 'warn', '.');
  check('eslint', '--max-warnings', '0', '.');
  check('tsc', '--noEmit');
});
check('vitest', 'run');
check('playwright', 'test');
