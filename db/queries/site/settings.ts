import { eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { only } from '../sql-parts';
import { secrets, settings } from '@/db/schema';
import { touchSite } from '../posts/versions';

export async function readSettings(db: Db): Promise<Record<string, unknown>> {
  const rows = await db.values<[string, string]>(sql`select name, value from settings`);
  return Object.fromEntries(rows.map(([name, value]) => [name, JSON.parse(value)]));
}

export async function writeSettings(tx: Tx, values: Record<string, unknown>): Promise<void> {
  for (const [name, setting] of Object.entries(values)) {
    const value = JSON.stringify(setting);
    await tx.insert(settings).values({ name, value }).onConflictDoUpdate({ target: settings.name, set: { value } });
  }
  await touchSite(tx);
}

export async function findSecret(db: Db, name: string): Promise<string | undefined> {
  const [row] = await db.select().from(secrets).where(eq(secrets.name, name));
  return row?.value;
}

/** Stores `value` unless the secret exists, and returns whichever is stored. */
export async function insertSecretIfAbsent(tx: Tx, name: string, value: string): Promise<string> {
  await tx.insert(secrets).values({ name, value }).onConflictDoNothing();
  return only(await tx.select().from(secrets).where(eq(secrets.name, name))).value;
}
