import { getTableConfig as postgresConfig, PgDialect } from 'drizzle-orm/pg-core';
import { getTableConfig as sqliteConfig, SQLiteSyncDialect } from 'drizzle-orm/sqlite-core';
import { getTableColumns, getTableName, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { reader } from './engine/connection';
import * as postgres from './postgres/schema';
import * as inUse from './tables';
import * as sqlite from './sqlite/schema';

withEmptySite();

const names = (columns) => columns.map(({ name }) => name).join();

function describeTables(tables, configOf, dialect) {
  return Object.entries(tables).map(([key, table]) => {
    const { name, columns, indexes, foreignKeys, primaryKeys } = configOf(table);
    return {
      names: [key, name],
      columns: columns.map((column) => ({
        name: column.name,
        type: column.dataType !== 'custom' ? column.dataType : column.getSQLType() === 'bytea' ? 'buffer' : 'json',
        rules: [column.notNull, column.primary, column.isUnique, column.default, column.enumValues],
      })),
      indexes: indexes.map(({ config }) => [
        config.name,
        config.unique,
        names(config.columns),
        config.where && dialect.sqlToQuery(config.where).sql,
      ]),
      // PostgreSQL's schema says why it has none there.
      references: (name === 'log_items' ? [] : foreignKeys).map((key) => [
        names(key.reference().columns),
        getTableName(key.reference().foreignTable),
      ]),
      primaryKeys: primaryKeys.map((key) => names(key.columns)),
    };
  });
}

test('both engines have the same tables, columns, rules, indexes and references', () => {
  expect(describeTables(postgres, postgresConfig, new PgDialect())).toEqual(
    describeTables(sqlite, sqliteConfig, new SQLiteSyncDialect()),
  );
});

test('the migrations make every column that the tables declare', async () => {
  for (const key of Object.keys(sqlite)) {
    const columns = Object.keys(getTableColumns(inUse[key])).map((name) => `t.${toSnakeCase(name)}`);
    expect(await reader().rows(sql.raw(`select ${columns} from ${getTableName(inUse[key])} t limit 0`))).toEqual([]);
  }
});
