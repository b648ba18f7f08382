import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import type pg from 'pg';
import type { Db } from '../engine';
import { packageRoot } from '../package-root';
import { between, LOCKS } from './transaction';

/** Instances that start together take turns here, so the first migrates and the others find it done. */
export async function migrate(pool: pg.Pool): Promise<void> {
  const migrations = readMigrationFiles({ migrationsFolder: join(packageRoot(), 'db/postgres/migrations') });
  await between(pool, 'begin isolation level read committed', async (db) => {
    await db.run(sql`select pg_advisory_xact_lock(${LOCKS.migration}, 0)`);
    const applied = await appliedIn(db);
    if (applied > migrations.length) {
      throw new Error(
        `it was written by a newer Thicket (schema ${applied}; this one knows ${migrations.length}), and was not changed`,
      );
    }
    if (applied === 0) await db.run(sql`create table migrations (number integer primary key)`);
    for (const [offset, migration] of migrations.slice(applied).entries()) {
      for (const statement of migration.sql) await db.run(sql.raw(statement));
      await db.run(sql`insert into migrations values (${applied + offset + 1})`);
    }
  });
}

async function appliedIn(db: Db): Promise<number> {
  const [table] = await db.values<[string | null]>(sql`select cast(to_regclass('migrations') as text)`);
  return table?.[0] ? ((await db.values<[number]>(sql`select count(*) from migrations`))[0]?.[0] ?? 0) : 0;
}
