// SQLite keeps its index of the WAL in a shared file, `-shm`, which the first connection must write. On a full disk
// that fails, and even reading would. A reader can then keep the index in its own memory, as on a read-only disk.
import { pathToFileURL } from 'node:url';
import Database from 'better-sqlite3';
import { isOutOfSpaceForIndex, resultCode } from './outage';

// Allows `file:` URIs. better-sqlite3 reads this once, at the process's first connection.
process.env.SQLITE_USE_URI = '1';

const READ_ONLY_INDEX = '?readonly_shm=1';
const MAX_TRIES = 50;
const MAX_PAUSE_MS = 10;

/** Opens a file that exists, and reads from it, so that a failure shows here. */
export function connect(file: string): Database.Database {
  const client = new Database(file, { fileMustExist: true });
  try {
    client.pragma('schema_version');
    return client;
  } catch (error) {
    client.close();
    throw error;
  }
}

/** Like `connect`, but also works on a full disk. No connection of this process can then write until it is closed. */
export function connectForReading(file: string): Database.Database {
  for (let tries = 1; ; tries++) {
    try {
      return connect(file);
    } catch (error) {
      if (!isOutOfSpaceForIndex(error)) throw error;
    }
    try {
      return connect(pathToFileURL(file).href + READ_ONLY_INDEX);
    } catch (error) {
      // Another process is trying to write the shared index at this moment. It will soon succeed or give up.
      if (resultCode(error) !== 'READONLY' || tries === MAX_TRIES) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * MAX_PAUSE_MS);
    }
  }
}

/** Whether `connectForReading` found the disk full. */
export function foundDiskFull(client: Database.Database): boolean {
  return client.name.endsWith(READ_ONLY_INDEX);
}
