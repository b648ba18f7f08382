// Takes the cells of a row, or of the post around it, from a JSON object.
import { isObject, textOf, type JsonObject } from '@/lib/transfer/parsing/json';
import { findColumns, type Columns } from './columns';
import type { Field } from './fields';
import type { Cells } from './row';

/** The keys that hold the value when a field is an object, such as an author's name, or MongoDB's `{"$oid": …}`. */
const INNER: Partial<Record<Field, string[]>> = {
  author: ['name', 'display_name', 'displayName', 'username', 'login', 'nickname', 'full_name', 'title'],
  post: ['title', 'id', '$oid'],
  parent_id: ['id', '$oid', '$numberLong', '$numberInt', '_id', 'objectId', 'comment_id', 'commentId'],
  body: ['rendered', 'text'],
  body_html: ['rendered', 'text'],
};
const OTHER_INNER = ['id', '$oid', '$date', '$numberLong', '$numberInt', '_seconds', 'seconds', 'rendered', 'text'];

/** The keys that may identify an object which holds a list of rows. */
const LABELS = ['path', 'uri', 'url', 'href', 'permalink', 'link', 'slug', 'key', 'identifier', 'id', '_id', 'name'];

/** Unwraps a value from objects such as `{"$oid": …}`. */
function innerValue(given: unknown, field?: Field): unknown {
  let value = given;
  while (isObject(value)) {
    const holder = value;
    const names = ((field && INNER[field]) ?? OTHER_INNER).filter((name) => name in holder);
    if (names.length === 0) break;
    value = names.map((name) => holder[name]).find(Boolean);
  }
  return value;
}

/** A parent may be a list of ancestors, whose cell is the JSON of their ids. */
export function cellOf(given: unknown, field?: Field): string | undefined {
  const value = innerValue(given, field);
  if (field !== 'parent_id' || !Array.isArray(value)) return textOf(value);
  const ids = value.filter((item) => item !== null).map((item) => textOf(innerValue(item, field)));
  return ids.length > 0 && !ids.includes(undefined) ? JSON.stringify(ids) : undefined;
}

/** Whether the value is a non-empty list or object from which no cell can be read. */
export function isUnusable(given: unknown, field?: Field): boolean {
  if (typeof given !== 'object' || cellOf(given, field) !== undefined) return false;
  return Object.values(innerValue(given, field) ?? {}).some((part) => part !== null && part !== '');
}

export function cellsOf(object: JsonObject, columns: Columns): Cells {
  const cells: Cells = {};
  for (const [field, key] of Object.entries(columns) as [Field, string][]) {
    const cell = cellOf(object[key], field);
    if (cell !== undefined) cells[field] = cell;
  }
  return cells;
}

export function labelOf(holder: JsonObject): string | undefined {
  return LABELS.map((name) => cellOf(holder[name])).find(Boolean);
}

/** The post that an enclosing object describes, in its own fields or under the key "post". */
export function postAround(holder: JsonObject): Cells | undefined {
  const post = isObject(holder.post) ? holder.post : holder;
  const cells = cellsOf(post, findColumns(Object.keys(post), {}));
  const title = textOf(post.title);
  cells.body ??= textOf(post.selftext);
  if (title) return { ...cells, post: title, post_id: cells.id ?? cells.post_id, url: cells.url ?? textOf(post.url) };
  return cells.post || cells.post_id ? { post: cells.post, post_id: cells.post_id, url: cells.url } : undefined;
}
