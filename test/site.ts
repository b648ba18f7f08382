// A real, empty database for each test.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { afterEach, beforeEach, expect } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findMember, insertMember } from '@/db/queries/accounts/members';
import { databaseFile } from '@/db/sqlite/files';
import { migrate } from '@/db/sqlite/migrate';
import { nameKey } from '@/lib/access/identity';
import { toViewer, type Role, type Viewer } from '@/lib/access/viewer';
import { config } from '@/lib/core/config/config';
import { closeSite, openSite } from '@/lib/site/open';
import type { RefusalCode, Result } from '@/lib/core/use-case';

/** `npm run test:postgres` sets this. Each site then gets a database of its own on that server. */
export const POSTGRES = process.env.DATABASE_URL;

const postgres = new pg.Pool({ connectionString: POSTGRES, allowExitOnIdle: true });

/** The settings of a site that has not been opened yet. */
export async function emptyStorage(template = 'template1') {
  const THICKET_DATA_DIR = mkdtempSync(join(tmpdir(), 'thicket-test-'));
  if (!POSTGRES) return { THICKET_DATA_DIR };
  const name = `site_${randomBytes(6).toString('hex')}`;
  await postgres.query(`create database ${name} template ${template} strategy file_copy`);
  return { THICKET_DATA_DIR, DATABASE_URL: new URL(name, POSTGRES).href };
}

let migratedFile: Buffer | undefined;

/** Like `emptyStorage`, but with a copy of a migrated database, which is quicker than migrating each one. */
async function migratedStorage() {
  const storage = await emptyStorage(process.env.MIGRATED_TEMPLATE);
  if (POSTGRES) return storage;
  const file = databaseFile(storage.THICKET_DATA_DIR);
  if (migratedFile) writeFileSync(file, migratedFile, { mode: 0o600 });
  else {
    await migrate(file);
    migratedFile = readFileSync(file);
  }
  return storage;
}

export async function openEmptySite(environment = {}) {
  await openSite({ ...(await migratedStorage()), THICKET_LOG_LEVEL: 'silent', ...environment });
}

/** What another process needs to open the same site. */
export function siteEnvironment() {
  const { THICKET_DATA_DIR, DATABASE_URL } = config();
  return { THICKET_DATA_DIR, DATABASE_URL };
}

/**
 * Closes the site during `work`. If this process kept the database open, a restarted server would not have to recover
 * it.
 */
export async function withoutThisProcess<Value>(work: () => Promise<Value>) {
  const environment = siteEnvironment();
  await closeSite();
  return work().finally(() => openSite({ ...environment, THICKET_LOG_LEVEL: 'silent' }));
}

export async function discardSite() {
  await closeSite();
  const { THICKET_DATA_DIR, DATABASE_URL = '' } = config();
  rmSync(THICKET_DATA_DIR, { recursive: true });
  // Left until the end of the run, the databases would fill gigabytes of disk, and take minutes to delete.
  const name = /\/(site_[\da-f]{12})$/.exec(DATABASE_URL)?.[1];
  if (name) await postgres.query(`drop database if exists ${name} with (force)`);
}

export function withEmptySite(environment = {}) {
  beforeEach(() => openEmptySite(environment));
  afterEach(discardSite);
}

export function ok<Value>(result: Result<Value>): Value {
  if (!result.ok) throw new Error(`Refused (${result.code}): ${result.message}`);
  return result.value;
}

/**
 * A member who has just signed in. They have no password, because hashing one is slow. The email address is the name at
 * example.com.
 */
export async function addMember(name: string, role: Role = 'member', columns = {}): Promise<Viewer> {
  const email = `${nameKey(name).replaceAll(' ', '.')}@example.com`;
  const member = { name, nameKey: nameKey(name), email, role, createdAt: Date.now(), ...columns };
  return justSignedIn(toViewer(await transaction((tx) => insertMember(tx, member))));
}

/** The member as their next request would find them. */
export async function reloaded(viewer: Viewer) {
  const member = await findMember(reader(), viewer.id);
  return member ? toViewer(member) : null;
}

/** Matches a refusal with this code, whose message contains `text`. */
export function refusal(code: RefusalCode, text = '') {
  return expect.objectContaining({ ok: false, code, message: expect.stringContaining(text) });
}

/** A member without a password may make sensitive changes only shortly after signing in. */
export function justSignedIn<Member>(viewer: Member): Member {
  return viewer && { ...viewer, signedInAt: Date.now() };
}
