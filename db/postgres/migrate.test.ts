import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { emptyStorage, POSTGRES } from '@/test/site';
import { openPostgres } from './engine';

const SCHEMAS = sql`select distinct table_schema from information_schema.tables
  where table_name in ('outbox', 'post_flags')`;

async function run(url: string, statements: string) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statements).finally(() => client.end());
}

/** Opens the database, and returns the schemas that hold the tables of the first migration and of a later one. */
async function schemasAfterOpening(url: string) {
  const engine = await openPostgres(url, false);
  return (await engine.reader.values(SCHEMAS).finally(engine.close)).flat();
}

describe.runIf(POSTGRES)('a schema named after the user', () => {
  test.each([
    ['public is gone', 'drop schema public'],
    ['public holds another program’s tables', 'create table members (); create table migrations (name text)'],
  ])('holds the site when %s', async (_name, setUp) => {
    const { DATABASE_URL } = await emptyStorage();
    await run(DATABASE_URL, `${setUp}; create schema thicket`);
    expect(await schemasAfterOpening(DATABASE_URL)).toEqual(['thicket']);
    expect(await schemasAfterOpening(DATABASE_URL)).toEqual(['thicket']);
  });

  test('is not used by a site that was in public before it was made, even for an upgrade', async () => {
    const { DATABASE_URL } = await emptyStorage();
    const [first] = readMigrationFiles({ migrationsFolder: 'db/postgres/migrations' });
    await run(DATABASE_URL, first.sql.join(''));
    await run(DATABASE_URL, 'create table migrations as select 1 as number; create schema thicket');
    expect(await schemasAfterOpening(DATABASE_URL)).toEqual(['public']);
  });
});
