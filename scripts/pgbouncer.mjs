// A throwaway PgBouncer on a free loopback port, for tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort } from './free-port.mjs';
import { aptInstall } from './run.mjs';
import { giveToServerUser, serverUser } from './server-user.mjs';

const PASSWORD = 'secret';

function findProgram() {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, 'pgbouncer')).find((path) => existsSync(path));
}

/** @returns {string} the program's path */
export function installPgBouncer() {
  if (!findProgram()) aptInstall('pgbouncer');
  const program = findProgram();
  if (!program) throw new Error('PgBouncer is not installed. Install it, so that pgbouncer is on the PATH.');
  return program;
}

/**
 * It has Debian's settings, apart from where it listens and keeps its files. Its mode is the default one, session.
 * @param {string} databaseUrl
 * @returns {Promise<{ url: string, discard: () => Promise<void> }>} `url` leads to the same database, through it
 */
export async function startPgBouncer(databaseUrl) {
  const url = new URL(databaseUrl);
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'thicket-pgbouncer-'));
  const settings = [
    ['[databases]', `* = host=${url.hostname} port=${url.port}`],
    ['[pgbouncer]', 'listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir ='],
    ['auth_type = md5', 'auth_file = userlist.txt'],
  ];
  writeFileSync(join(folder, 'pgbouncer.ini'), `${settings.flat().join('\n')}\n`);
  writeFileSync(join(folder, 'userlist.txt'), `"${url.username}" "${PASSWORD}"\n`);
  giveToServerUser(folder);

  const child = spawn(installPgBouncer(), ['pgbouncer.ini'], { ...serverUser, cwd: folder });
  const exited = once(child, 'close');
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (text) => (log += text).includes('process up') && resolve(undefined));
    exited.then(() => reject(new Error(`PgBouncer did not start:\n${log}`)), reject);
  });
  return {
    url: Object.assign(url, { port, password: PASSWORD }).href,
    async discard() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
