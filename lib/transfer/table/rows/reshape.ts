// Converts other JSON layouts of a table to one object for each row.
import { isObject, type JsonObject } from '@/lib/transfer/parsing/json';
import { findColumns, hasText, type ColumnMap } from './columns';
import { STATE_FIELDS, type Field } from './fields';

/** Django, YouTube, JSON:API, Elasticsearch and GraphQL keep a row's fields under one of these. */
const WRAPPERS = ['fields', 'snippet', 'topLevelComment', 'attributes', '_source', 'node'];
const ABOUT_THE_ROW = /^_?(meta(data)?|flags|info|extras?|details|properties)$/i;
const INNER_FLAG = /^(is_?)?(deleted|removed|hidden|spam|pending)$|^parent_?(id)?$/i;

function holdsText(object: JsonObject, map: ColumnMap): boolean {
  return hasText(findColumns(Object.keys(object), map));
}

/** Converts pandas's "split" and "columns" layouts to rows. Undefined for any other object. */
export function rowsByColumn(table: JsonObject, map: ColumnMap): JsonObject[] | undefined {
  const { columns: names, data, rows = data } = table;
  if (Array.isArray(names) && Array.isArray(rows) && rows.every(Array.isArray)) {
    return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
  }

  const columns = Object.entries(table);
  const isColumn = (entry: [string, unknown]): entry is [string, JsonObject] =>
    isObject(entry[1]) && Object.keys(entry[1]).every((key) => /^\d+$/.test(key));
  if (!columns.every(isColumn) || !holdsText(table, map)) return undefined;
  const numbers = new Set(columns.flatMap(([, column]) => Object.keys(column)));
  return [...numbers].map((number) => Object.fromEntries(columns.map(([name, column]) => [name, column[number]])));
}

/** If the object has no text field, merges the fields of its wrapper objects into it. */
export function unwrapped(object: JsonObject, map: ColumnMap): JsonObject {
  for (let row = object; ;) {
    // Lemmy has the row under "comment", which is otherwise a name for its text.
    const wrapsRow = isObject(row.comment) && 'id' in row.comment && !('id' in row) && holdsText(row.comment, map);
    const wrapper = wrapsRow ? 'comment' : WRAPPERS.find((name) => isObject(row[name]));
    if (!wrapper || (!wrapsRow && holdsText(row, map))) return row;
    const { [wrapper]: inner, ...outer } = row;
    row = { ...outer, ...(inner as JsonObject) };
  }
}

/** Copies each nested value that `--map` names with dots, as in "author=user.handle", to a top-level key. */
export function withInnerKeys(object: JsonObject, dotted: [Field, string][]): JsonObject {
  if (dotted.length === 0) return object;
  const row = { ...object };
  for (const [field, name] of dotted) {
    const [outer = '', ...path] = name.split('.');
    let value = object[outer];
    for (const key of path) value = isObject(value) || Array.isArray(value) ? (value as JsonObject)[key] : undefined;
    if (value === undefined) continue;
    row[name] = value;
    // The object as a whole would be read as one more flag.
    if (STATE_FIELDS.includes(field)) Reflect.deleteProperty(row, outer);
  }
  return row;
}

/** Lists nested flags such as `meta.deleted` under dotted names, so that they are checked for ambiguity. */
export function innerFlags(row: JsonObject, columns: string[]): [string, unknown][] {
  return columns.flatMap((column) => {
    const value = row[column];
    const entries = isObject(value) && ABOUT_THE_ROW.test(column) ? Object.entries(value) : [];
    return entries
      .filter(([key]) => INNER_FLAG.test(key))
      .map(([key, flag]): [string, unknown] => [`${column}.${key}`, flag]);
  });
}
