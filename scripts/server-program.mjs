// What the throwaway servers of the tests share.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { aptInstall } from './run.mjs';

/**
 * Finds a server's program, and installs it first if it can.
 * @param {string} name
 * @param {string} debianPackage
 * @returns {string} its path
 */
export function installServer(name, debianPackage = name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const find = () => folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (!find()) aptInstall(debianPackage);
  const program = find();
  if (!program) throw new Error(`${name} is not installed. Install it, so that it is on the PATH.`);
  return program;
}

/**
 * Resolves when the server has logged that it is ready.
 * @param {import('node:child_process').ChildProcessWithoutNullStreams} child
 * @param {string} readyText
 * @returns {Promise<void>}
 */
export function untilLogged(child, readyText) {
  return new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes(readyText) && resolve());
    child.on('error', reject).on('close', () => reject(new Error(`${child.spawnfile} did not start:\n${log}`)));
  });
}
