// Matches a table's columns to the fields of a comment.
import { quoted, type Warnings } from '@/lib/transfer/import-warnings';
import { oneLine } from '@/lib/core/input';
import { refuse } from '@/lib/core/use-case';
import { FIELDS, SPELLINGS, STATE_FIELDS, type Field } from './fields';
import type { Layout } from './row';
import { sourceProgramOf } from './source-programs';

/** The column that holds each field. */
export type Columns = Partial<Record<Field, string>>;

/** The parsed value of `--map`. */
export interface ColumnMap extends Columns {
  /** The plain names of the columns to leave out. */
  skip?: string[];
  /** Every column that it names for one of the `STATE_FIELDS`. */
  states?: [Field, string][];
}

/** The pseudo-columns through which `--map` reads a row's `outerKey` and `stateKey`. */
export const OUTER_KEY = 'outer_key';
export const STATE_KEY = 'state_key';

/** A name without case, spacing or punctuation. */
export function plainName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

/** Reads "body=Message, parent_id=Answers, skip=State". A field with nothing after the sign is left unread. */
export function parseMap(text = ''): ColumnMap {
  const map: ColumnMap = {};
  for (const pair of text.split(/[,\n](?=[^,=\n]*=)/).filter((pair) => pair.trim())) {
    const [, name = '', column = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    const field = FIELDS.find((field) => [plainName(field), ...SPELLINGS[field]].includes(plainName(name)));
    if (field && STATE_FIELDS.includes(field)) {
      const earlier = map.states ?? [];
      map.states = column.trim() ? [...earlier, [field, column.trim()]] : earlier.filter(([other]) => other !== field);
    }
    if (field) map[field] = column.trim();
    else if (plainName(name) === 'skip') (map.skip ??= []).push(plainName(column));
    else
      refuse(
        'invalid',
        `--map takes pairs of FIELD=COLUMN, not ${quoted(pair)}. The fields are ${FIELDS.join(', ')} and skip.`,
        'map',
      );
  }
  return map;
}

/** The pairs of a field and a column that the map names. */
export function pairsOf(map: ColumnMap): [Field, string][] {
  const pairs = FIELDS.flatMap((field): [Field, string][] => (map[field] ? [[field, map[field]]] : []));
  return [...pairs, ...(map.states ?? [])];
}

/** A value for `--map`, as a message shows it. Unlike `quoted`, it is never cut short. */
export function mapValue(...pairs: string[]): string {
  return `“${oneLine(pairs.join())}”`;
}

export function findColumns(headers: string[], map: ColumnMap): Columns {
  const free = new Map(headers.toReversed().map((header) => [plainName(header), header]));
  const program = sourceProgramOf([...free.keys()]);
  for (const name of map.skip ?? []) free.delete(name);
  const columns: Columns = {};
  const claim = (field: Field, names: string[]): void => {
    const name = names.find((name) => free.has(name));
    if (name === undefined) return;
    columns[field] = free.get(name);
    free.delete(name);
  };
  for (const field of FIELDS) if (map[field]) claim(field, [plainName(map[field])]);
  for (const [, name] of map.states ?? []) free.delete(plainName(name));
  for (const field of FIELDS) if (!(field in map)) claim(field, program?.names?.[field] ?? []);
  for (const field of FIELDS) if (!(field in map) && !columns[field]) claim(field, SPELLINGS[field]);
  // Without another column about the post, a title may be the comment's own subject.
  if ((columns.post_id || columns.url) && !columns.post && !('post' in map)) claim('post', ['title']);
  return columns;
}

export function layoutOf(headers: string[], map: ColumnMap): Omit<Layout, 'isKnown'> {
  const columns = findColumns(headers, map);
  const states = STATE_FIELDS.flatMap((field): [Field, string][] => (columns[field] ? [[field, columns[field]]] : []));
  const unread: string[] = [];
  for (const header of headers.filter((header) => header.trim() && !Object.values(columns).includes(header))) {
    const name = plainName(header);
    // A mapped deleted or spam flag adds to the usual one, so that mapping never publishes a hidden comment.
    const field =
      map.states?.find(([, column]) => plainName(column) === name)?.[0] ??
      (['deleted', 'spam'] as const).find((flag) => map[flag] && SPELLINGS[flag].includes(name));
    if (field && !map.skip?.includes(name)) states.push([field, header]);
    else unread.push(header);
  }
  return { columns, states, unread };
}

/** Whether the map says which column holds the page, or that none does. */
export function namesPage(map: ColumnMap): boolean {
  return 'url' in map || 'post_id' in map || 'post' in map;
}

export function hasText(columns: Columns): boolean {
  return columns.body !== undefined || columns.body_html !== undefined;
}

/** Refuses a table that lacks the text, or a column that the map names. */
export function requireColumns(headers: string[], map: ColumnMap, where: string, otherAdvice = ''): void {
  const { columns, states } = layoutOf(headers, map);
  const found = `${where} has ${headers.filter(Boolean).slice(0, 30).map(quoted).join(', ') || 'none'}`;
  for (const [field, name] of pairsOf(map)) {
    const isFound = STATE_FIELDS.includes(field)
      ? states.some(([, column]) => plainName(column) === plainName(name))
      : columns[field];
    if (!isFound) refuse('invalid', `--map names ${quoted(name)}, but ${found}.`, 'map');
  }
  if (hasText(columns)) return;
  refuse(
    'invalid',
    `The format is unknown, or this table has no column that looks like a comment's text: ${found}. ` +
      `Name the column with --map body=COLUMN${otherAdvice}.`,
    'map',
  );
}

/** A column that was not understood may be the parent or the date under an unusual name. */
export function warnOfUnread(unread: string[], columns: Columns, warnings: Warnings): void {
  if (unread.length === 0) return;
  const links = columns.depth || columns.outline ? [] : (['id', 'parent_id'] as const);
  const page = columns.url || columns.post ? [] : (['post_id'] as const);
  const lacking = [...links, ...page, ...(['author', 'created_at'] as const)].filter((field) => !columns[field]);
  const advice = lacking.length > 0 ? `. None was recognised as ${lacking.join(' or ')}; --map can name one` : '';
  warnings.add(`These columns were not imported: ${unread.slice(0, 30).map(quoted).join(', ')}${advice}`);
}
