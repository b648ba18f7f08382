// The tables and columns of an export, as the registry declares them.
import { getTableColumns, type Column } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import { splitColumns } from '@/db/policies';
import { TABLES } from '@/db/tables';

export interface ExportedTable {
  name: string;
  table: SQLiteTable;
  columns: Record<string, Column>;
  key: string[];
  binaryColumn?: string;
}

export const EXPORTED = TABLES.flatMap(({ name, table, export: policy }): ExportedTable[] => {
  if ('omit' in policy) return [];
  const all = getTableColumns(table);
  const key = splitColumns(policy.key);
  const columns = [...key, ...splitColumns(policy.columns)].map((column) => [column, all[column]]);
  return [{ name, table, key, columns: Object.fromEntries(columns), binaryColumn: policy.binaryColumn }];
});
