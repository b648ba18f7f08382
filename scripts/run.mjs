import { spawnSync } from 'node:child_process';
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

/**
 * Runs a program in the project's folder, and says whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, stdout?: number, timeout?: number }} [options]
 * @returns {boolean}
 */
export function succeeds(command, args, { env, stdout = 2, timeout } = {}) {
  const { status } = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['ignore', stdout, 2],
    shell: process.platform === 'win32' && command !== process.execPath,
    timeout,
  });
  return status === 0;
}

/**
 * Like `succeeds`, but a failure ends this process.
 * @param {Parameters<typeof succeeds>} step
 */
export function run(...step) {
  if (succeeds(...step)) return;
  say(`Failed: ${[step[0], ...step[1]].join(' ')}`);
  process.exit(1);
}

/**
 * Installs Debian's packages, if this is root on a system that has them.
 * @param {string[]} names
 */
export function aptInstall(...names) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  say(`Installing Debian's ${names.join(' and ')}…`);
  succeeds('apt-get', ['update', '-qq']);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], { env });
}
