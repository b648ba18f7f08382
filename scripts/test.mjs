// `npm test`: installs what is missing, then runs every check against the production build.
// `npm run check` passes --no-browser. It still builds the site, because some unit tests start the server.
import { findBrowser, installFirefox } from './browser.mjs';
import { buildCommand, buildSite, installPackages } from './build.mjs';
import { installNginx } from './nginx.mjs';
import { runAside, say } from './run.mjs';

const withBrowser = !process.argv.includes('--no-browser');

// The tests make their own databases.
delete process.env.DATABASE_URL;

/** @param {string[]} command */
function check(...command) {
  say(`> ${command.join(' ')}`);
  return runAside('npx', ['--no', '--', ...command], { stdout: 1 });
}

await installPackages(async () => {
  if (withBrowser) process.env.THICKET_BROWSER = await findBrowser();
  if (withBrowser) installFirefox();
  if (withBrowser) installNginx();
  await buildCommand();
  await buildSite();
  await Promise.all([
    check('prettier', '--check', '--log-level', 'warn', '.'),
    check('eslint', '--max-warnings', '0', '.'),
    check('tsc', '--noEmit'),
  ]);
});
await check('vitest', 'run');
if (withBrowser) await check('playwright', 'test');
