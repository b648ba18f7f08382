import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { databaseFile, SIDE_FILES } from './files';
import { knownMigrations } from './migrate';
import { resultCode } from './outage';

/** Writes a consistent snapshot into an empty file. Returns the copy's faults, if it has any. */
export function backUp(dataDir: string, emptyFile: string): string | undefined {
  const client = new Database(databaseFile(dataDir), { readonly: true });
  try {
    // Unlike the backup API, this does not start over when another process writes.
    client.prepare('vacuum into ?').run(emptyFile);
  } finally {
    client.close();
  }
  return faultOf(emptyFile);
}

export type Restoration = { fault: string } | { isInUse: true } | { previousFile?: string };

/** The database must not be open in this process. It may be missing or damaged. */
export function restore(dataDir: string, backup: string): Restoration {
  const file = databaseFile(dataDir);
  const draft = `${file}.restoring-${process.pid}`;
  mkdirSync(dataDir, { recursive: true });
  try {
    // The copy is verified rather than the backup, because the copy is the file that will be used.
    copyFileSync(backup, draft);
    chmodSync(draft, 0o600);
    // A database that was copied by hand may have its latest changes in a WAL file.
    if (existsSync(`${backup}-wal`)) copyFileSync(`${backup}-wal`, `${draft}-wal`);
    const fault = faultOf(draft);
    if (fault) return { fault };
    const descriptor = openSync(draft, 'r+');
    fsyncSync(descriptor);
    closeSync(descriptor);

    if (isInUse(file)) return { isInUse: true };
    const previousFile = existsSync(file) ? moveToBackups(dataDir) : undefined;
    for (const suffix of SIDE_FILES) rmSync(file + suffix, { force: true });
    renameSync(draft, file);
    return { previousFile };
  } finally {
    for (const suffix of ['', ...SIDE_FILES]) rmSync(draft + suffix, { force: true });
  }
}

function faultOf(file: string): string | undefined {
  const client = new Database(file, { fileMustExist: true });
  try {
    const version = client.pragma('user_version', { simple: true }) as number;
    const known = knownMigrations().length;
    const tables = client.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
    if (version < 1 || !['members', 'posts', 'comments', 'secrets'].every((table) => tables.includes(table))) {
      return 'it is not a Thicket database';
    }
    if (version > known) return `it was written by a newer Thicket (schema ${version}; this one knows ${known})`;
    const verdict = client.pragma('integrity_check(1)', { simple: true }) as string;
    if (verdict !== 'ok') return `it is damaged (${verdict.replace(/\s+/g, ' ')})`;
    const orphan = client.prepare<[], { table: string }>('pragma foreign_key_check').get();
    return orphan && `it is damaged (a row of ${orphan.table} refers to a missing row)`;
  } catch (error) {
    if (resultCode(error) === 'NOTADB') return 'it is not a Thicket database (an export goes in with `thicket import`)';
    if (resultCode(error) === 'CORRUPT') return 'it is damaged or cut short';
    throw error;
  } finally {
    client.close();
  }
}

/** Every open connection to a database in WAL mode holds a shared lock, even while idle. */
function isInUse(file: string): boolean {
  if (!existsSync(file)) return false;
  const client = new Database(file, { timeout: 0 });
  try {
    client.pragma('locking_mode = EXCLUSIVE');
    client.exec('begin exclusive; commit');
    return false;
  } catch (error) {
    if (['NOTADB', 'CORRUPT'].includes(resultCode(error) ?? '')) return false;
    if (resultCode(error) === 'BUSY') return true;
    throw error;
  } finally {
    client.close();
  }
}

function moveToBackups(dataDir: string): string {
  const file = databaseFile(dataDir);
  const target = join(dataDir, 'backups', `before-restore-${new Date().toISOString().replace(/[:.]/g, '-')}.db`);
  mkdirSync(join(dataDir, 'backups'), { recursive: true });
  for (const suffix of ['', '-wal']) if (existsSync(file + suffix)) renameSync(file + suffix, target + suffix);
  return target;
}
