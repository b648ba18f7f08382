// `npm run test:install`: installs the package into empty folders, from a tarball and from git, and uses each install.
// The git install gets the last commit, not uncommitted changes.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installPackages } from './build.mjs';
import { freePort } from './free-port.mjs';
import { ROOT, run, say } from './run.mjs';

const COMMANDS = ['serve', 'import', 'export', 'backup', 'restore', 'check', 'user', 'user create'];
const env = { ...process.env };
for (const name in env) if (/^(THICKET_|DATABASE_URL|SMTP_URL|npm_)/.test(name)) env[name] = undefined;

/**
 * @param {string} folder
 * @returns {string[]} every path in it, with the time of its last change
 */
function listing(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.map((name) => `${name} ${lstatSync(join(folder, name)).mtimeMs}`);
}

/** @param {string} url */
async function useSite(url) {
  const thread = await (await fetch(`${url}/posts/1`)).text();
  assert.match(thread, /An imported comment/);
  for (const path of ['/embed.js', '/api/v1/posts', '/feed', ...new Set(thread.match(/\/_next\/static\/[\w./~-]+/g))]) {
    assert.equal((await fetch(url + path)).status, 200, path);
  }
  const inGerman = await fetch(`${url}/embed?lang=de`);
  assert.match(await inGerman.text(), /<html lang="de"/, 'The catalogues are missing.');
  assert.match(await (await fetch(`${url}/search?q=importing`)).text(), /<mark>imported/, 'The stemmers are missing.');
  const body = new FormData();
  for (const [, name = '', value = ''] of (await (await fetch(`${url}/login`)).text()).matchAll(
    /name="(\$ACTION[^"]*)"(?: value="([^"]*)")?/g,
  )) {
    body.set(name, value.replaceAll('&quot;', '"'));
  }
  body.set('email', 'ann@example.com');
  body.set('password', 'a sample password');
  const signedIn = await fetch(`${url}/login`, { method: 'POST', body, redirect: 'manual', headers: { origin: url } });
  assert.match(signedIn.headers.getSetCookie().join(), /thicket\.session=/);
}

/**
 * @param {string} cwd
 * @param {string} source what to give to `npm install`
 */
async function tryInstall(cwd, source) {
  say(`\nInstalling ${source}…`);
  mkdirSync(cwd);
  execFileSync('npm', ['install', '--prefix', cwd, source], { cwd, env: { ...env, JOBS: 'max' }, stdio: 'inherit' });
  const installed = listing(join(cwd, 'node_modules'));
  const thicket = (/** @type {string} */ args, input = '') =>
    execFileSync('npx', ['--no', '--', 'thicket', ...args.split(' ')], { cwd, env, input, encoding: 'utf8' });

  assert.match(thicket('--version'), /^\d+\.\d+\.\d+\n$/);
  for (const command of COMMANDS) assert.match(thicket(`${command} --help`), new RegExp(`Usage: thicket ${command}`));
  writeFileSync(join(cwd, 'rows.json'), '[{"id": 1, "body": "An imported comment"}]');
  thicket('import rows.json');
  thicket('user create --email ann@example.com --name Ann', 'a sample password');

  const PORT = String(await freePort());
  const server = spawn('npx', ['--no', '--', 'thicket', 'serve'], {
    cwd,
    env: { ...env, PORT },
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(server, 'close');
  try {
    await Promise.race([
      closed,
      new Promise((resolve) => server.stdout.on('data', (text) => /serving/.test(text) && resolve(text))),
    ]);
    await useSite(`http://127.0.0.1:${PORT}`);
  } finally {
    if (server.pid && server.exitCode === null) process.kill(-server.pid);
    await closed;
  }
  assert.ok(existsSync(join(cwd, 'data/thicket.db')), 'The data is not in the working folder.');
  assert.deepEqual(listing(join(cwd, 'node_modules')), installed);
  say('It serves, keeps its data in the working folder, and leaves node_modules alone.');
}

await installPackages();
const scratch = mkdtempSync(join(tmpdir(), 'thicket-install-'));
try {
  run('npm', ['pack', '--silent', '--pack-destination', scratch]);
  await tryInstall(join(scratch, 'from-tarball'), join(scratch, readdirSync(scratch)[0] ?? ''));
  await tryInstall(join(scratch, 'from-git'), `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
