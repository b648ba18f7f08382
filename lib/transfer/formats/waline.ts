// Waline's export, and the rows that it and Valine keep: LeanCloud's JSON Lines, and JSON or CSV from a database.
import type { CommentStatus } from '@/db/vocabulary';
import { tableTextOf } from '../records/keys';
import { dialectOf, firstRows, readCsv } from '../parsing/csv';
import type { Input } from '../parsing/input';
import { startsLikeJson } from '../parsing/json';
import { refuse } from '@/lib/core/use-case';
import { Fields } from '../records/fields';
import type { Format, ImportRecord } from '../records/format';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { htmlText, markdownText, withEmoji, withoutReplyLink } from '../records/texts';

const LEANCLOUD_LINE = /^\s*#filetype:.*/;
const COLUMNS = ['comment', 'nick', 'url', 'insertedAt'];
/** Before version 1.5, Valine stored what it had rendered. */
const RENDERED = /^\s*<(p|pre|[ou]l|blockquote|h\d|table)\b[^]*<\/(p|pre|[ou]l|blockquote|h\d|table)>\s*$/;

export const waline: Format = {
  name: 'waline',
  idsAreUniqueIn: 'site',
  recognises: (input) =>
    LEANCLOUD_LINE.test(input.head) ||
    (hasKeys(input, 'data') && /"type"\s*:\s*"waline"/.test(input.head)) ||
    hasKeys(input, 'comment nick url insertedAt|objectId') ||
    isCsv(input),
  read,
};

function isCsv({ head }: Input): boolean {
  const [header = []] = startsLikeJson(head) ? [] : firstRows(head.split('\n', 1)[0] ?? '', ',');
  return COLUMNS.every((name) => header.includes(name));
}

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const pages = new Pages(input);
  for await (const [fields, accountName] of isCsv(input) ? csvRecords(input) : jsonRecords(input)) {
    const id = fields.data('objectId', 'id', '_id');
    if (!id || !fields.has('comment', 'nick')) return fields.refuseAs('Waline or Valine');
    const [stored, parentId] = [fields.body('comment'), fields.id('pid', 'rid')];
    const source = parentId ? withoutReplyLink(stored) : stored;
    yield {
      kind: 'comment',
      id,
      postId: pages.note({ name: fields.data('url') }),
      parentId,
      rootId: fields.id('rid'),
      author: accountName ?? fields.line('nick'),
      createdAt: fields.createdAt('insertedAt', 'createdAt'),
      status: statusOf(fields),
      score: fields.number('like'),
      isPinned: fields.flag('sticky'),
      ...(RENDERED.test(source) ? htmlText : markdownText)(withEmoji(source), fields.where, input.warnings),
      tableText: tableTextOf(stored),
    };
  }
  yield* pages.posts();
}

/** Yields each comment with the current name of its author's account. */
async function* jsonRecords(input: Input): AsyncGenerator<[Fields, string?]> {
  const records = new Records(input);
  const names = input.scratch.newMap<string>();
  for await (const top of records.tops(withoutLeancloudLine(input.text()))) {
    // Skips the header objects of a phpMyAdmin export.
    if (['header', 'database'].includes(top.data('type') ?? '')) continue;
    for (const user of records.others(top, 'data.Users', 'data.data.Users')) {
      const [id, name] = [user.data('objectId', 'id'), user.line('display_name')];
      if (id && name) names.set(id, name);
    }
    for (const fields of records.comments(top, 'data.Comment', 'data.data.Comment', 'results', 'RECORDS', 'data'))
      yield [fields, names.get(fields.data('user_id') ?? '')];
  }
}

async function* withoutLeancloudLine(text: AsyncIterable<string>): AsyncGenerator<string> {
  let hasBegun = false;
  for await (const chunk of text) {
    yield hasBegun ? chunk : chunk.replace(LEANCLOUD_LINE, '');
    hasBegun ||= chunk.trim() !== '';
  }
}

async function* csvRecords(input: Input): AsyncGenerator<[Fields]> {
  let header: string[] | undefined;
  for await (const { cells, line } of readCsv(input.text(), dialectOf(input.head, ','))) {
    if (cells.every((cell) => cell.trim() === '') || cells.join() === header?.join()) continue;
    if (header && cells.length !== header.length)
      refuse('invalid', `The row at line ${line} has ${cells.length} cells, and the header has ${header.length}.`);
    if (header)
      yield [new Fields(Object.fromEntries(header.map((name, at) => [name, cells[at]])), `line ${line}`, input)];
    header ??= cells;
  }
}

/** Waline shows a comment of any other status. */
function statusOf(fields: Fields): CommentStatus {
  const status = fields.keyword('status');
  if (status === 'spam' || (!status && fields.flag('isSpam'))) return 'spam';
  return status === 'waiting' ? 'pending' : 'visible';
}
