// Named columns for rows that are read as arrays, which is quicker than having the driver make objects.
import { getTableColumns, getTableName, sql, type SQL, type Table } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';

interface Columns<Row> {
  /** The select list. */
  list: SQL;
  /** One null per column, for the other half of a union. */
  nulls: SQL;
  count: number;
  toObject: (values: unknown[]) => Row;
}

/** `expressions` gives the SQL for each field of the row. */
export function columns<Row>(expressions: Record<keyof Row, string>): Columns<Row> {
  const names = Object.keys(expressions);
  return {
    list: sql.raw(Object.values(expressions).join(', ')),
    nulls: sql.raw(names.map(() => 'null').join(', ')),
    count: names.length,
    toObject(values) {
      // Starting from a copy gives every row the same shape, which keeps property access fast in V8.
      const row: Record<string, unknown> = { ...expressions };
      names.forEach((name, index) => (row[name] = values[index]));
      return row as Row;
    },
  };
}

/** The columns of a table whose values need no conversion, so none that holds JSON. */
export function allColumns<Of extends Table>(table: Of): Columns<Of['$inferSelect']> {
  const names = Object.keys(getTableColumns(table));
  const expressions = names.map((name) => [name, `${getTableName(table)}.${toSnakeCase(name)}`]);
  return columns(Object.fromEntries(expressions));
}
