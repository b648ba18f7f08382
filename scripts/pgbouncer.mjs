// A throwaway PgBouncer on a free loopback port, for tests.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './free-port.mjs';
import { installServer, startInFolder } from './server-program.mjs';

const PASSWORD = 'secret';

/** @returns {string} the program's path */
export function installPgBouncer() {
  return installServer('pgbouncer');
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
  const { discard } = await startInFolder(folder, installPgBouncer(), ['pgbouncer.ini'], { readyText: 'process up' });
  return { url: Object.assign(url, { port, password: PASSWORD }).href, discard };
}
