import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import type pg from 'pg';
import type { Db } from '../engine/engine';
import { packageRoot } from '../engine/package-root';
import { inTransaction, LOCKS } from './transaction';

/** Instances that start together wait for this lock, so only the first one migrates. */
export async function migrate(pool: pg.Pool): Promise<void> {
  const migrations = readMigrationFiles({ migrationsFolder: join(packageRoot(), 'db/postgres/migrations') });
  await inTransaction(pool, 'begin isolation level read committed', async (db) => {
    await db.run(sql`select pg_advisory_xact_lock(${LOCKS.migration}, 0)`);
    const schema = await siteSchema(db);
    // Creates new tables in the existing site's schema, even if another schema is now first on the search path.
    if (schema) await db.run(sql`set local search_path to ${sql.identifier(schema)}`);
    const applied = schema ? await countApplied(db) : 0;
    if (applied > migrations.length) {
      throw new Error(
        `it was written by a newer Thicket (schema ${applied}; this one knows ${migrations.length}), and was not changed`,
      );
    }
    if (applied === 0) await db.run(sql`create table migrations (number integer primary key)`);
    for (const [offset, migration] of migrations.slice(applied).entries()) {
      for (const statement of migration.sql) await db.run(sql.raw(withoutSchema(statement)));
      await db.run(sql`insert into migrations values (${applied + offset + 1})`);
    }
  });
}

/**
 * The schema on the search path that holds the site, if any. A table named `migrations` is not enough to tell, because
 * it may belong to another program or user.
 */
export async function siteSchema(db: Db): Promise<string | undefined> {
  const [row] = await db.values<[string]>(sql`
    select nspname from pg_class
    join pg_namespace on pg_namespace.oid = relnamespace
    join pg_attribute on attrelid = pg_class.oid and attname = 'number'
    where pg_class.oid = to_regclass('migrations') and has_table_privilege(pg_class.oid, 'select')`);
  return row?.[0];
}

async function countApplied(db: Db): Promise<number> {
  return (await db.values<[number]>(sql`select count(*) from migrations`))[0]?.[0] ?? 0;
}

/** drizzle-kit writes "public" before the tables that a migration refers to, but not before those that it creates. */
function withoutSchema(statement: string): string {
  return statement.replaceAll('"public".', '');
}
