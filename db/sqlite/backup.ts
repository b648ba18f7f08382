// The slow steps run in another thread, so that a signal can stop them at once.
import { copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { chmod, copyFile, open } from 'node:fs/promises';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { sql, type SQL } from 'drizzle-orm';
import { StatementThread } from './background';
import { connect, connectForReading } from './connect';
import { databaseFile, SIDE_FILES } from './files';
import { knownMigrations } from './migrate';
import { isDamage, resultCode } from './outage';

/** Writes a consistent snapshot into an empty file. Returns the copy's faults, if it has any. */
export async function backUp(dataDir: string, emptyFile: string): Promise<string | undefined> {
  const source = connectForReading(databaseFile(dataDir));
  // Unlike the backup API, this does not start over when another process writes.
  await inThread(source.name, sql`vacuum into ${emptyFile}`).finally(() => source.close());
  return faultOf(emptyFile);
}

export type Restoration = { fault: string } | { isInUse: true } | { previousFile?: string };

/**
 * Copies the backup to `draft`, checks it, and renames it to the database. That must not be open in this process. It
 * may be missing or damaged.
 */
export async function restore(dataDir: string, backup: string, draft: string): Promise<Restoration> {
  const file = databaseFile(dataDir);
  // The copy is verified rather than the backup, because the copy is the file that will be used. A database that was
  // copied by hand may have its latest changes in a WAL file.
  for (const suffix of filesOf(backup)) {
    await copyFile(backup + suffix, draft + suffix);
    await chmod(draft + suffix, 0o600);
  }
  const fault = await faultOf(draft);
  if (fault) return { fault };
  const handle = await open(draft, 'r+');
  await handle.sync().finally(() => handle.close());

  // Nothing is awaited from here on, so no signal's handler can run between the steps.
  if (isInUse(file)) return { isInUse: true };
  const previousFile = existsSync(file) ? keepInBackups(dataDir) : undefined;
  for (const suffix of SIDE_FILES) rmSync(file + suffix, { force: true });
  renameSync(draft, file);
  return { previousFile };
}

/** The suffixes of the files that hold a database's content. */
function filesOf(database: string): string[] {
  return existsSync(`${database}-wal`) ? ['', '-wal'] : [''];
}

async function inThread<Row>(file: string, query: SQL): Promise<Row[]> {
  const thread = new StatementThread();
  return thread.rows<Row>(file, query).finally(() => thread.close());
}

async function faultOf(file: string): Promise<string | undefined> {
  let client: Database.Database | undefined;
  try {
    client = connect(file);
    // Closing would also move a WAL's changes into the file, but would not report that the disk is full.
    client.pragma('wal_checkpoint(TRUNCATE)');
    const version = client.pragma('user_version', { simple: true }) as number;
    const known = knownMigrations().length;
    const tables = client.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
    if (version < 1 || !['members', 'posts', 'comments', 'secrets'].every((table) => tables.includes(table))) {
      return 'it is not a Thicket database';
    }
    if (version > known) return `it was written by a newer Thicket (schema ${version}; this one knows ${known})`;
    const [integrity] = await inThread<{ integrity_check: string }>(file, sql`pragma integrity_check(1)`);
    const verdict = integrity?.integrity_check;
    if (verdict !== 'ok') return `it is damaged (${verdict?.replace(/\s+/g, ' ')})`;
    const [orphan] = await inThread<{ table: string }>(file, sql`select * from pragma_foreign_key_check limit 1`);
    return orphan && `it is damaged (a row of ${orphan.table} refers to a missing row)`;
  } catch (error) {
    if (resultCode(error) === 'NOTADB') return 'it is not a Thicket database (an export goes in with `thicket import`)';
    if (resultCode(error) === 'CORRUPT') return 'it is damaged or cut short';
    throw error;
  } finally {
    client?.close();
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
    if (isDamage(error)) return false;
    if (resultCode(error) === 'BUSY') return true;
    throw error;
  } finally {
    client.close();
  }
}

/** The database also stays in its place, so that the site has one even if this process is killed. */
function keepInBackups(dataDir: string): string {
  const file = databaseFile(dataDir);
  const target = join(dataDir, 'backups', `before-restore-${new Date().toISOString().replace(/[:.]/g, '-')}.db`);
  mkdirSync(join(dataDir, 'backups'), { recursive: true });
  try {
    for (const suffix of filesOf(file)) linkOrCopy(file + suffix, target + suffix);
  } catch (error) {
    for (const suffix of filesOf(file)) rmSync(target + suffix, { force: true });
    throw error;
  }
  return target;
}

function linkOrCopy(file: string, target: string): void {
  try {
    linkSync(file, target);
  } catch {
    // The target is on another disk, or on one without hard links.
    copyFileSync(file, target);
  }
}
