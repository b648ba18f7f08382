import Database from 'better-sqlite3';

/**
 * Takes the operating system's lock on an empty file, which ends with the process however that ends. Node has no call
 * for this, and SQLite has. Returns a function that unlocks the file, or nothing if it is missing or cannot be locked.
 */
export function lockFile(file: string): (() => void) | undefined {
  let client: Database.Database | undefined;
  try {
    client = new Database(file, { fileMustExist: true, timeout: 0 });
    client.pragma('journal_mode = MEMORY');
    client.exec('begin exclusive');
    return client.close.bind(client);
  } catch {
    client?.close();
    return undefined;
  }
}
