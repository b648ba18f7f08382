// `npm test`: installs what is missing, then runs every check against the production build.
import { findBrowser } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { runAside, say } from './run.mjs';

// The tests make their own databases.
delete process.env.DATABASE_URL;

/** @param {string[]} command */
function check(...command) {
  say(`> ${command.join(' ')}`);
  return runAside('npx', ['--no', '--', ...command], { stdout: 1 });
}

await installPackages(async () => {
  process.env.THICKET_BROWSER = await findBrowser();
  await buildCommand();
  await buildSite();
  await Promise.all([
    check('prettier', '--check', '--log-level', 'warn', '.'),
    check('eslint', '--max-warnings', '0', '.'),
    check('tsc', '--noEmit'),
  ]);
});
await check('vitest', 'run');
await check('playwright', 'test');
