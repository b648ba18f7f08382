import type { SQL } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { PgDialect } from 'drizzle-orm/pg-core';
import pg from 'pg';
import type { Db } from '../engine/engine';

const dialect = new PgDialect({ casing: 'snake_case' });

// Times, counts and sums all fit a JavaScript number, but pg gives wide integers as text.
pg.types.setTypeParser(pg.types.builtins.INT8, Number);
pg.types.setTypeParser(pg.types.builtins.NUMERIC, Number);

export function dbOn(client: pg.Pool | pg.PoolClient): Db {
  const statement = (query: SQL): pg.QueryConfig => {
    const { sql, params } = dialect.sqlToQuery(query);
    return { text: sql, values: params };
  };
  const builders = drizzle({ client, casing: 'snake_case' }) as unknown as Db;
  return {
    select: builders.select.bind(builders),
    insert: builders.insert.bind(builders),
    update: builders.update.bind(builders),
    delete: builders.delete.bind(builders),
    rows: async (query) => (await client.query(statement(query))).rows,
    values: async <Row extends unknown[]>(query: SQL) =>
      (await client.query<Row>({ ...statement(query), rowMode: 'array' })).rows,
    run: async (query) => (await client.query(statement(query))).rowCount ?? 0,
  };
}
