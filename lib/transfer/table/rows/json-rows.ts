// The rows of a table in JSON or JSON Lines.
import { quoted } from '@/lib/transfer/import-warnings';
import type { Input } from '@/lib/transfer/parsing/input';
import { isObject, textOf } from '@/lib/transfer/parsing/json';
import { refuse } from '@/lib/core/use-case';
import { hasText, requireColumns, warnOfUnread, type ColumnMap, type Columns } from './columns';
import type { Field } from './fields';
import { cellOf, cellsOf, isUnusable } from './json-cells';
import { JsonWalk, type Found } from './json-walk';
import type { Row } from './row';
import { translated } from './source-programs';

const MAX_NAMES = 200;

export async function* jsonRows(input: Input, map: ColumnMap): AsyncGenerator<Row> {
  const walk = new JsonWalk(input, map);
  const names = new Set<string>();
  const unread = new Set<string>();
  const used: Columns = {};
  let listsReplyIds: string | undefined;
  let number = 0;
  let hasPosts: boolean | undefined;
  let misfit: string | undefined;

  for await (const found of walk.found()) {
    const { object, shape, key } = found;
    const { keys, columns, nested } = shape;
    if (object.error && !columns.id && !columns.author)
      refuse('invalid', `The file holds a server's error in place of comments: ${quoted(JSON.stringify(object))}.`);
    // In a list of posts with nested comments, a post without comments looks like a row.
    if (mayBePost(found) && (hasPosts ??= await hasPostsAroundRows(input, map))) continue;

    if (names.size < MAX_NAMES) for (const name of keys) if (!nested.includes(name)) names.add(name);
    if (unread.size < MAX_NAMES) for (const name of shape.unread) unread.add(name);
    listsReplyIds ??= nested.find((name) => Array.isArray(object[name]) && typeof object[name][0] === 'string');
    Object.assign(
      used,
      found.parent && { parent_id: 'its place' },
      found.post && { post: 'its place' },
      key && { id: key },
      columns,
    );
    found.row = rowOf(found, `record ${++number}`);
    if (isMisfit(found)) misfit ??= `record ${number} has no text, but ${keys.slice(0, 12).map(quoted).join(', ')}`;
    yield found.row;
  }
  if (number === 0 && !walk.unrecognisedKeys) refuse('invalid', 'The file holds no comments: its JSON has no rows.');
  requireColumns(number > 0 ? [...names] : (walk.unrecognisedKeys ?? []), map, 'its first object');
  if (misfit && !map.body && !map.body_html) {
    const advice =
      'Export only the comments. If it is a deleted one, name the text of the others with --map body=COLUMN';
    refuse('invalid', `Not every row looks like a comment: ${misfit}. ${advice}.`, 'map');
  }
  warnOfUnread([...unread], used, input.warnings);
  if (listsReplyIds && !used.parent_id && !used.depth && !used.outline)
    input.warnings.add(`${quoted(listsReplyIds)} lists ids or texts and no rows, so no reply was taken from it`);
}

function rowOf({ object, shape, key, parent, post: around, posts, outerKey, stateKey }: Found, where: string): Row {
  const { columns, program } = shape;
  const own = cellsOf(object, columns);
  const post = posts?.(own.post_id ?? '') ?? around;
  const cells = { id: key, post_id: post?.post_id, post: post?.post, url: post?.url, ...own };
  return {
    ...{ where, parent, post, outerKey, stateKey, layout: shape },
    cells: translated(cells, program),
    valueAt: (column) =>
      cellOf(object[column]) ??
      cellOf(object[column], 'parent_id') ??
      (isUnusable(object[column]) ? 'several' : undefined),
    unusable: (Object.entries(columns) as [Field, string][])
      .filter(([field, name]) => isUnusable(object[name], field))
      .map(([field, name]) => [field, object[name]]),
    isWordpress: columns.body === 'comment_content' || isObject(object[columns.body ?? '']),
  };
}

function mayBePost({ object, shape: { columns, isKnown }, parent, post }: Found): boolean {
  return Boolean(textOf(object.title)) && !parent && !post && !columns.parent_id && !columns.post_id && !isKnown;
}

async function hasPostsAroundRows(input: Input, map: ColumnMap): Promise<boolean> {
  for await (const { post } of new JsonWalk(input, map).found()) if (post?.post) return true;
  return false;
}

/** Whether an object without text is something else, such as a user or a tag, rather than a deleted comment. */
function isMisfit({ shape: { columns, unread, hasReplies, isKnown }, parent, post }: Found): boolean {
  const isInThread = parent || post || hasReplies || columns.parent_id || columns.post_id || columns.deleted;
  return !hasText(columns) && !isInThread && !isKnown && unread.length > 0;
}
