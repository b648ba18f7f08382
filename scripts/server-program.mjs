// What the throwaway servers of the tests share.
import { spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { aptInstall, succeeds } from './run.mjs';
import { giveToServerUser, serverUser } from './server-user.mjs';

/**
 * Finds a server's program, and installs it first if it can.
 * @param {string} name
 * @param {string} debianPackage
 * @returns {string} its path
 */
export function installServer(name, debianPackage = name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const find = () => folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  const installed = find();
  if (installed) return installed;
  aptInstall(debianPackage);
  const program = find();
  if (!program) throw new Error(`${name} is not installed. Install it, so that it is on the PATH.`);
  // Under systemd, the package has started a service, which the tests do not need.
  succeeds('systemctl', ['disable', '--now', '--quiet', name]);
  return program;
}

/**
 * Starts a server in a temporary folder that holds its settings, and waits until it logs `readyText`.
 * @param {string} folder
 * @param {string} program
 * @param {string[]} args
 * @param {{ readyText: string, stopSignal?: NodeJS.Signals, env?: Record<string, string> }} options
 * @returns {Promise<{ discard: () => Promise<void> }>} `discard` stops the server and removes the folder
 */
export async function startInFolder(folder, program, args, { readyText, stopSignal = 'SIGKILL', env }) {
  giveToServerUser(folder);
  const child = spawn(program, args, { ...serverUser, cwd: folder, env: /** @type {NodeJS.ProcessEnv} */ (env) });
  const exited = new Promise((resolve) => child.on('close', resolve));
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes(readyText) && resolve(undefined));
    child.on('error', reject).on('close', () => reject(new Error(`${program} did not start:\n${log}`)));
  });
  return {
    async discard() {
      child.kill(stopSignal);
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
