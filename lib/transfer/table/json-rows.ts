import { refuse } from '../../use-case';
import type { Input } from '../input/input';
import { isObject, readJson, textOf, type JsonObject } from '../input/json';
import { findColumns, hasText, plainName, requireColumns, warnOfUnread, type Columns, type Field } from './columns';
import type { Cells, Row } from './row';

const REPLIES = /^(children|replies|kids|answers|responses|childcomments|subcomments)$/;
const LISTS = /^(comments|data|rows|items|results|records|hits|posts|threads)$/;
/** Where a field's value lies when it is an object, such as an author with a name, or MongoDB's `{"$oid": …}`. */
const INNER = {
  author: ['name', 'display_name', 'displayName', 'username', 'login'],
  post: ['title', 'id'],
  other: ['id', '$oid', '$date', '$numberLong', 'rendered', 'text'],
};

interface Pending {
  value: unknown;
  parent?: Row;
  /** What an enclosing post says about the rows inside it. */
  post?: Cells;
}

function cellOf(value: unknown, field: Field): string | undefined {
  const keys = field === 'author' || field === 'post' ? INNER[field] : INNER.other;
  while (isObject(value)) {
    const holder = value;
    value = keys.map((key) => holder[key]).find((inner) => inner !== undefined && inner !== null);
  }
  return textOf(value);
}

function postCells({ id, title, url }: JsonObject, outer?: Cells): Cells | undefined {
  return textOf(title) ? { post_id: textOf(id), post: textOf(title), url: textOf(url) } : outer;
}

/** Rows may be listed, wrapped in other objects, grouped under posts, or nested in each other. */
export async function* jsonRows(input: Input, map: Columns): AsyncGenerator<Row> {
  const seen = new Set<string>();
  const used: Columns = {};
  let last = { shape: '', columns: {} as Columns, nested: [] as string[] };
  let number = 0;
  let stranger: string[] | undefined;

  const maySplit = (holder: JsonObject, key: string): boolean =>
    !REPLIES.test(plainName(key)) && !hasText(findColumns(Object.keys(holder), map));
  for await (const top of readJson(input.text(), maySplit)) {
    const stack: Pending[] = [{ value: top }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { value, parent, post } = next;
      if (Array.isArray(value)) for (const item of value.toReversed()) stack.push({ value: item, parent, post });
      // phpMyAdmin begins with a header that has a "comment".
      if (!isObject(value) || (value.type === 'header' && 'version' in value)) continue;

      const keys = Object.keys(value);
      if (keys.join() !== last.shape) {
        const nested = keys.filter((key) => REPLIES.test(plainName(key)) || LISTS.test(plainName(key)));
        last = { shape: keys.join(), columns: findColumns(keys, map), nested };
      }
      const { columns, nested } = last;
      const inside = nested.map((key) => value[key]).filter((inner) => typeof inner === 'object' && inner !== null);
      const isPost = !parent && Boolean(textOf(value.title)) && inside.length > 0 && !columns.parent_id;
      const hasReplies = nested.some((key) => REPLIES.test(plainName(key)));
      const isComment = hasText(columns) || (columns.id && (columns.parent_id || hasReplies || inside.length === 0));
      const isEnvelope = !columns.id && !columns.author && !hasReplies && inside.length > 0;
      if (isPost || isEnvelope || !isComment) {
        stranger ??= inside.length === 0 ? keys : undefined;
        stack.push({
          value: isPost || isEnvelope ? inside : Object.values(value),
          parent,
          post: postCells(value, post),
        });
        continue;
      }

      const cells: Cells = { ...post };
      for (const [field, key] of Object.entries(columns) as [Field, string][]) {
        cells[field] = cellOf(value[key], field) ?? cells[field];
      }
      if (seen.size < 200) for (const key of keys) if (!nested.includes(key)) seen.add(key);
      Object.assign(used, columns, hasReplies && { parent_id: columns.parent_id ?? nested[0] });
      const isWordpress = columns.body === 'comment_content' || isObject(value[columns.body ?? '']);
      const row: Row = { cells, where: `record ${++number}`, parent, isWordpress };
      yield row;
      stack.push({ value: inside, parent: row, post });
    }
  }
  if (number === 0 && !stranger) refuse('invalid', 'The file holds no comments: its JSON has no rows.');
  requireColumns(number > 0 ? [...seen] : (stranger ?? []), map, 'its first object');
  warnOfUnread([...seen], used, input.warnings);
}
