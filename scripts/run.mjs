import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Progress goes to standard error, because a command's standard output may be data.
 * @param {string} message
 */
export function say(message) {
  console.error(message);
}

/** @typedef {[command: string, args: string[], options?: { env?: Record<string, string>, stdout?: number, timeout?: number }]} Step */

/**
 * @param {Step} step
 * @returns {import('node:child_process').SpawnOptions}
 */
function inProject(...[command, , { env, stdout = 2, timeout } = {}]) {
  return {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['ignore', stdout, 2],
    shell: process.platform === 'win32' && command !== process.execPath,
    timeout,
  };
}

/** @param {Step} step */
function fail(...[command, args]) {
  say(`Failed: ${[command, ...args].join(' ')}`);
  process.exit(1);
}

/**
 * Runs a program in the project's folder, and says whether it succeeded.
 * @param {Step} step
 * @returns {boolean}
 */
export function succeeds(...step) {
  return spawnSync(step[0], step[1], inProject(...step)).status === 0;
}

/**
 * Like `succeeds`, but a failure ends this process.
 * @param {Step} step
 */
export function run(...step) {
  if (!succeeds(...step)) fail(...step);
}

/**
 * Like `run`, but this process goes on meanwhile. If it ends first, it stops the program.
 * @param {Step} step
 */
export async function runAside(...step) {
  const child = spawn(step[0], step[1], inProject(...step));
  process.prependListener('exit', () => child.kill());
  const [status] = await once(child, 'exit');
  if (status !== 0) fail(...step);
}

let hasPackageLists = false;

/**
 * Installs Debian's packages, if this is root on a system that has them.
 * @param {string[]} names
 */
export function aptInstall(...names) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  say(`Installing Debian's ${names.join(' and ')}…`);
  hasPackageLists ||= succeeds('apt-get', ['update', '-qq']);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], { env });
}
