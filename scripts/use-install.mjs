// Uses an installed package as its owner would, for `npm run test:install`.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from './free-port.mjs';
import { say } from './run.mjs';

const COMMANDS = ['serve', 'import', 'export', 'backup', 'restore', 'check', 'user', 'user create'];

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
 * @param {string} cwd the folder that Thicket is installed in
 * @param {NodeJS.ProcessEnv} env
 */
export async function useInstall(cwd, env) {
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
