// A throwaway PostgreSQL on a free loopback port, for tests and the benchmark.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { freePort } from './free-port.mjs';
import { aptInstall } from './run.mjs';
import { giveToServerUser, serverUser } from './server-user.mjs';

const DEBIAN = '/usr/lib/postgresql';

/** @returns {string | undefined} the folder of the server's programs */
function findPrograms() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter),
    ...versions.map((version) => join(DEBIAN, version, 'bin')),
  ];
  return folders.find((folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'pg_ctl')));
}

/** @returns {string} psql itself where it can be found, because Debian's wrapper around it is slow to start */
export function findPsql() {
  const beside = join(dirname(realpathSync(join(findPrograms() ?? '', 'initdb'))), 'psql');
  return existsSync(beside) ? beside : 'psql';
}

/**
 * @param {object} [options]
 * @param {boolean} [options.isDurable] Tests do without waiting for the disk. A benchmark must not.
 * @param {string[]} [options.moreSettings] such as `ssl=on`
 * @returns {Promise<{ url: string, start: () => void, crash: () => void, discard: () => void }>}
 */
export async function startPostgres({ isDurable = false, moreSettings = [] } = {}) {
  if (!findPrograms()) aptInstall('postgresql');
  const programs = findPrograms();
  if (!programs) throw new Error('PostgreSQL is not installed. Install it, so that initdb and pg_ctl are on the PATH.');

  const folder = mkdtempSync(join(tmpdir(), 'thicket-postgres-'));
  giveToServerUser(folder);
  const data = join(folder, 'data');
  const port = await freePort();
  const run = (/** @type {string} */ program, /** @type {string[]} */ ...args) =>
    void execFileSync(join(programs, program), ['-D', data, ...args], { ...serverUser, cwd: folder, stdio: 'pipe' });

  run('initdb', '--username=thicket', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync');
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    `fsync=${isDurable}`,
    ...moreSettings,
  ];
  const start = () =>
    run('pg_ctl', 'start', '-l', join(folder, 'log'), '-o', settings.map((setting) => `-c ${setting}`).join(' '));
  const crash = () => run('pg_ctl', 'stop', '-m', 'immediate');
  start();
  return {
    url: `postgres://thicket@127.0.0.1:${port}/postgres`,
    start,
    crash,
    discard() {
      if (existsSync(join(data, 'postmaster.pid'))) crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
