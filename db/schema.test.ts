import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { getTableColumns, getTableName, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { ENGINE_NAME } from './engine/columns';
import { reader } from './engine/connection';
import * as schema from './schema';

// Its ES module build cannot load Node's own modules.
const kit = createRequire(import.meta.url)('drizzle-kit/api');

withEmptySite();

test('`npm run migration` has been run since the schema last changed', async () => {
  const folder = `db/${ENGINE_NAME}/migrations/meta`;
  const latest = readdirSync(folder)
    .filter((file) => file.endsWith('_snapshot.json'))
    .sort()
    .at(-1);
  const declared =
    ENGINE_NAME === 'sqlite'
      ? await kit.generateSQLiteDrizzleJson(schema, undefined, 'snake_case')
      : kit.generateDrizzleJson(schema, undefined, undefined, 'snake_case');
  expect(declared.tables).toEqual(JSON.parse(readFileSync(`${folder}/${latest}`, 'utf8')).tables);
});

test('the migrations make every column that the tables declare', async () => {
  for (const table of Object.values(schema)) {
    const columns = Object.keys(getTableColumns(table)).map((name) => `t.${toSnakeCase(name)}`);
    expect(await reader().rows(sql.raw(`select ${columns} from ${getTableName(table)} t limit 0`))).toEqual([]);
  }
});
