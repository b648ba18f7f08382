// A real, empty database for each test.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect } from 'vitest';
import { reader, transaction } from '@/db/connection';
import { findMember, insertMember } from '@/db/members';
import { nameKey } from '@/lib/accounts/identity';
import { toViewer, type Role, type Viewer } from '@/lib/accounts/viewer';
import { config } from '@/lib/site/config';
import { closeSite, openSite } from '@/lib/site/open';
import type { RefusalCode, Result } from '@/lib/use-case';

export async function openEmptySite(environment = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'thicket-test-'));
  await openSite({ THICKET_DATA_DIR: dataDir, THICKET_LOG_LEVEL: 'silent', ...environment });
}

/** What another process needs to open the same site. */
export function siteEnvironment() {
  return { THICKET_DATA_DIR: config().THICKET_DATA_DIR };
}

export async function discardSite() {
  await closeSite();
  rmSync(config().THICKET_DATA_DIR, { recursive: true });
}

export function withEmptySite(environment = {}) {
  beforeEach(() => openEmptySite(environment));
  afterEach(discardSite);
}

export function ok<Value>(result: Result<Value>): Value {
  if (!result.ok) throw new Error(`Refused (${result.code}): ${result.message}`);
  return result.value;
}

/** A member without a password, because hashing one is slow. The address is the name at example.com. */
export async function addMember(name: string, role: Role = 'member', columns = {}): Promise<Viewer> {
  const email = `${nameKey(name).replaceAll(' ', '.')}@example.com`;
  const member = { name, nameKey: nameKey(name), email, role, createdAt: Date.now(), ...columns };
  return toViewer(await transaction((tx) => insertMember(tx, member)));
}

/** The member as their next request would find them. */
export async function reloaded(viewer: Viewer) {
  const member = await findMember(reader(), viewer.id);
  return member ? toViewer(member) : null;
}

/** Matches a refusal with this code, whose message holds these words. */
export function refusal(code: RefusalCode, words = '') {
  return expect.objectContaining({ ok: false, code, message: expect.stringContaining(words) });
}
