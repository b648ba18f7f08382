import { closeSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { packageRoot } from '../engine/package-root';
import { connect, connectForReading } from './connect';
import { retryWhileBusy } from './writer';

/** Each migration's statements, oldest first. A database's `user_version` is the number already applied. */
export function knownMigrations(): string[][] {
  return readMigrationFiles({ migrationsFolder: join(packageRoot(), 'db/sqlite/migrations') }).map(({ sql }) => sql);
}

/** Creates the file if it is missing, and migrates it. An existing database is backed up before it is migrated. */
export async function migrate(file: string, migrations: string[][] = knownMigrations()): Promise<void> {
  createPrivately(file);
  if (isCurrent(file, migrations.length)) return;
  const client = connect(file);
  try {
    await retryWhileBusy(() => client.pragma('journal_mode = WAL'));
    // A migration that rebuilds a table drops it first, which foreign keys would forbid.
    client.pragma('foreign_keys = OFF');
    await retryWhileBusy(() => client.exec('begin immediate'));
    // Another process may have migrated while this one waited.
    const applied = schemaVersion(client, file, migrations.length);
    if (applied > 0 && applied < migrations.length) await backUpBeforeMigrating(file, applied);
    for (const statement of migrations.slice(applied).flat()) client.exec(statement);
    client.pragma(`user_version = ${migrations.length}`);
    client.exec('commit');
  } finally {
    client.close();
  }
}

/** This writes nothing, so that a site that needs no migration opens on a full disk. */
function isCurrent(file: string, known: number): boolean {
  const client = connectForReading(file);
  try {
    return schemaVersion(client, file, known) === known && client.pragma('journal_mode', { simple: true }) === 'wal';
  } finally {
    client.close();
  }
}

function schemaVersion(client: Database.Database, file: string, known: number): number {
  const found = client.pragma('user_version', { simple: true }) as number;
  if (found <= known) return found;
  throw new Error(
    `${file} was written by a newer Thicket (schema ${found}; this one knows ${known}). ` +
      'Upgrade Thicket to open it. The file was not changed.',
  );
}

/** The file holds password hashes and secrets. SQLite gives its side files the same mode. */
function createPrivately(file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  try {
    closeSync(openSync(file, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

async function backUpBeforeMigrating(file: string, version: number): Promise<void> {
  const copy = join(dirname(file), 'backups', `before-migration-${version + 1}.db`);
  rmSync(copy, { force: true });
  createPrivately(copy);
  const source = new Database(file, { readonly: true });
  try {
    await source.backup(copy);
  } catch (error) {
    rmSync(copy, { force: true });
    throw error;
  } finally {
    source.close();
  }
}
