// PostgreSQL and PgBouncer refuse to run as root, so root runs them as nobody.
import { chownSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const NOBODY = 65_534;

/** Options for `spawn`. */
export const serverUser = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

/**
 * Gives a folder and the files in it to the user that runs the servers.
 * @param {string} folder
 */
export function giveToServerUser(folder) {
  if (serverUser) for (const name of ['.', ...readdirSync(folder)]) chownSync(join(folder, name), NOBODY, NOBODY);
}
