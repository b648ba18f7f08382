import { getTableColumns, getTableName, is, Table } from 'drizzle-orm';
import { expect, test } from 'vitest';
import * as schema from '@/db/schema';
import { EXPORTED, LEFT_OUT } from './tables';

test('every table and column is either exported or left out on purpose', () => {
  const inSchema = Object.values(schema)
    .filter((table) => is(table, Table))
    .flatMap((table) => {
      const name = getTableName(table);
      return name in LEFT_OUT ? name : Object.keys(getTableColumns(table)).map((column) => `${name}.${column}`);
    });
  const exported = EXPORTED.flatMap(({ name, columns }) => Object.keys(columns).map((column) => `${name}.${column}`));
  expect([...exported, ...Object.keys(LEFT_OUT)].sort()).toEqual(inSchema.sort());
});
