import { sql } from 'drizzle-orm';
import { expect } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';

/**
 * Runs a use case on PostgreSQL while another writer is in the middle of a transaction. Returns "waited" if it had to
 * wait for that one, and otherwise its refusal's code or "ok".
 */
export async function besideAWriter(use) {
  let result, outcome;
  await transaction(async (tx) => {
    await tx.run(sql`select 1`);
    result = use().then((value) => (outcome ??= value.code ?? 'ok'));
    await expect
      .poll(async () => {
        const waiting = await reader().values(sql`
          select 1 from pg_locks join pg_database on pg_database.oid = database
          where not granted and datname = current_database()`);
        return waiting.length > 0 ? (outcome ??= 'waited') : outcome;
      })
      .toBeDefined();
  }, 'concurrent');
  return result;
}
