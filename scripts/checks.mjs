// What `npm test` and `npm run test:postgres` share.
import { chmodSync, existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runAside, say } from './run.mjs';

const RAM_DISK = '/dev/shm';
const MIN_FREE_BYTES = 4 * 1024 ** 3;

// A signal would otherwise end this process without running the `exit` listeners, which clean up.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** Gives the tests a temporary folder in memory, where Linux has one with room. No commit then waits for a disk. */
export function useRamDisk() {
  if (process.env.TMPDIR || !existsSync(RAM_DISK)) return;
  const { bavail, bsize } = statfsSync(RAM_DISK);
  if (bavail * bsize < MIN_FREE_BYTES) return;
  // Playwright's cache of compiled tests would otherwise go with the folder.
  process.env.PWTEST_CACHE_DIR = join(ROOT, 'node_modules/.cache/playwright');
  const folder = (process.env.TMPDIR = mkdtempSync(`${RAM_DISK}/thicket-tests-`));
  // PostgreSQL and the proxies run as another user.
  chmodSync(folder, 0o1777);
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
}

/**
 * Runs one of the project's tools. Several can run at once, and the first that fails stops the others.
 * @param {string} tool
 * @param {string[]} args
 */
export function check(tool, ...args) {
  say(`> ${[tool, ...args].join(' ')}`);
  // Through npx, the tool would not get the signal that stops it.
  return runAside(join('node_modules', '.bin', tool), args, { stdout: 1 });
}
