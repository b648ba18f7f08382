// `npm run test:install`: installs the package into empty folders, from a tarball and from git, and uses each install.
// It does so with this machine's npm, and with npm 12. The git installs get the last commit, not uncommitted changes.
import assert from 'node:assert/strict';
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages } from './build.mjs';
import { ROOT, run, say } from './run.mjs';
import { useInstall } from './use-install.mjs';

/** @typedef {NodeJS.ProcessEnv} Environment */

const GIT_URL = `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`;

/** @type {Environment} SQLite may be compiled several times, and need not be fast here. */
const ownNpm = { ...process.env, JOBS: 'max', CFLAGS: '-O0' };
for (const name in ownNpm) if (/^(THICKET_|DATABASE_URL|SMTP_URL|npm_)/.test(name)) ownNpm[name] = undefined;

await installPackages();
const scratch = mkdtempSync(join(tmpdir(), 'thicket-install-'));

/**
 * Runs shell commands in a folder of `scratch`, and returns that folder's path.
 * @param {string} folder
 * @param {Environment} env
 * @param {string[]} commands
 */
function runIn(folder, env, ...commands) {
  const cwd = join(scratch, folder);
  mkdirSync(cwd, { recursive: true });
  for (const command of commands) {
    say(`\n${folder}> ${command}`);
    execSync(command, { cwd, env, stdio: 'inherit' });
  }
  return cwd;
}

/** @returns {Environment} one with npm 12, and with a Node that is new enough for it */
function installNpm12() {
  const tools = runIn('tools', ownNpm);
  writeFileSync(join(tools, 'package.json'), JSON.stringify({ allowScripts: { node: true } }));
  runIn('tools', ownNpm, 'npm install --engine-strict=false npm@12 node@24');
  // An addon must be compiled with the headers of that Node, which are in the package for this platform.
  const packages = join(tools, 'node_modules/node/node_modules');
  const folders = readdirSync(packages).map((name) => join(packages, name));
  const npm_config_nodedir = folders.find((folder) => existsSync(join(folder, 'include')));
  const env = { ...ownNpm, npm_config_nodedir, PATH: join(tools, 'node_modules/.bin') + delimiter + ownNpm.PATH };
  assert.match(execSync('npm --version', { cwd: tools, env, encoding: 'utf8' }), /^12\./);
  return env;
}

/** @param {string} cwd */
function expectTestedVersions(cwd) {
  const packagesIn = (/** @type {string} */ lockfile) => JSON.parse(readFileSync(lockfile, 'utf8')).packages;
  const tested = packagesIn(join(ROOT, 'package-lock.json'));
  const installed = Object.entries(packagesIn(join(cwd, 'node_modules/.package-lock.json')));
  const others = installed.filter(([path, { version }]) => version !== tested[path]?.version).map(([path]) => path);
  assert.deepEqual(others, ['node_modules/thicket-comments'], 'Some versions are not those of package-lock.json.');
  say(`All ${installed.length - 1} dependencies have the versions of package-lock.json.`);
}

/**
 * Takes the steps of docs/guides/going-live.md.
 * @param {string} folder
 * @param {Environment} env
 * @param {string} tarball
 */
async function tryTarball(folder, env, tarball) {
  const unpack = `tar -xzf ../${tarball} --strip-components=3 package/dist/install`;
  const cwd = runIn(folder, env, unpack, `npm install ../${tarball}`);
  expectTestedVersions(cwd);
  await useInstall(cwd, env);
}

/**
 * Without the package's install files, npm 12 does not build SQLite. `serve` must then name commands that do.
 * @param {string} folder
 * @param {Environment} env
 */
async function tryBlockedAddon(folder, env) {
  const cwd = runIn(folder, env, `npm install --prefix . --allow-git=root "${GIT_URL}"`);
  const { stderr } = spawnSync('npx', ['--no', 'thicket', 'serve'], { cwd, env, encoding: 'utf8', timeout: 60_000 });
  assert.match(stderr, /SQLite's addon is not built/);
  runIn(folder, env, ...(stderr.match(/(?<=^ {2})npm .+/gm) ?? []));
  await useInstall(cwd, env);
}

try {
  run('npm', ['pack', '--silent', '--pack-destination', scratch]);
  const [tarball = ''] = readdirSync(scratch);
  const npm12 = installNpm12();
  await tryTarball('tarball', ownNpm, tarball);
  await tryTarball('tarball-npm-12', npm12, tarball);
  const allowAddon = `echo '{ "allowScripts": { "better-sqlite3": true } }' > package.json`;
  await useInstall(runIn('git', ownNpm, allowAddon, `npm install --allow-git=root "${GIT_URL}"`), ownNpm);
  await tryBlockedAddon('git-npm-12', npm12);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
