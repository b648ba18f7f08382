import { asWritten, DOWNLOAD_COLUMNS } from '@/lib/transfer/download/spreadsheet';
import { quoted } from '@/lib/transfer/import-warnings';
import { dialectOf, firstRows, readCsv } from '@/lib/transfer/parsing/csv';
import type { Input } from '@/lib/transfer/parsing/input';
import { refuse } from '@/lib/core/use-case';
import { findColumns, hasText, layoutOf, plainName, requireColumns, type ColumnMap, warnOfUnread } from './columns';
import { isDump, unescaped } from './dump';
import type { Field } from './fields';
import type { Cells, Row } from './row';
import { sourceProgramOf, translated } from './source-programs';

const DELIMITERS = [',', ';', '\t', '|'];
/** The line that psql, sqlite3 and Markdown draw under a header. Such a table wraps its cells and quotes none. */
const RULE = /^[|\s:]*-{3,}[\s:]*[|+][-|+\s:]*-[|\s:]*$/;

const isBlank = (cell: string): boolean => cell.trim() === '';

/** Finds the delimiter and the header: the row near the top with the most known column names. */
function findHeader(head: string, map: ColumnMap): { delimiter: string; headers: string[] } {
  let best = { delimiter: ',', headers: [] as string[], rank: -1 };
  for (const delimiter of DELIMITERS) {
    for (const headers of firstRows(head, delimiter)) {
      const columns = findColumns(headers, map);
      const known = Object.keys(columns).length + Number(hasText(columns));
      const rank = known * 1000 + headers.filter((cell) => !isBlank(cell)).length;
      if (rank > best.rank) best = { delimiter, headers, rank };
    }
  }
  return best;
}

export async function* csvRows(input: Input, map: ColumnMap): AsyncGenerator<Row> {
  const { delimiter, headers } = findHeader(input.head, map);
  const columns = findColumns(headers, map);
  const lacksHeader = !hasText(columns) || headers[0]?.startsWith('{"');
  if (lacksHeader && /\n[[{]\s*[{"]/.test(input.head.slice(0, 1000))) {
    refuse(
      'invalid',
      `The file seems to be JSON, but other text comes first. Remove ${quoted(input.head.split('\n')[0] ?? '')}.`,
    );
  }
  if (/^\s*```/.test(input.head)) {
    refuse('invalid', 'The table is inside a Markdown code fence. Remove its first line and its last, which hold ```.');
  }
  if (!hasText(columns) && /^(CREATE TABLE|INSERT INTO) /m.test(input.head)) {
    refuse('invalid', 'The file is an SQL dump. Load it into its database, and export the comments as CSV or JSON.');
  }
  requireColumns(headers, map, 'its header', ', or add a header if the file has none');
  const indexes = Object.entries(columns).map(([field, name]) => [field as Field, headers.indexOf(name)] as const);
  const width = headers.findLastIndex((header) => !isBlank(header)) + 1;
  const isHeader = (cells: string[]): boolean =>
    indexes.every(([, index]) => cells[index]?.trim() === headers[index]?.trim().replace(/^"(.*)"$/, '$1'));
  const program = sourceProgramOf(headers.map(plainName));
  const isWordpress = plainName(columns.body ?? '') === 'commentcontent';

  const dialect = dialectOf(input.head, delimiter);
  const isEscaped = delimiter === '\t' && isDump(input.head);
  const isDownload = headers.join() === DOWNLOAD_COLUMNS.join();
  const layout = { ...layoutOf(headers, map), isKnown: isDownload || program !== undefined };
  warnOfUnread(layout.unread, columns, input.warnings);
  for (const name of Object.values(columns).filter((name) => headers.indexOf(name) < headers.lastIndexOf(name)))
    input.warnings.add('Several columns have one name, and only the first was imported', quoted(name));
  const read = isEscaped ? unescaped : isDownload ? asWritten : String;

  let endsInLineEnd = false;
  async function* text(): AsyncGenerator<string> {
    for await (const chunk of input.text()) {
      if (chunk) endsInLineEnd = /[\r\n]/.test(chunk.slice(-1));
      yield chunk;
    }
  }

  let isPastHeader = false;
  const short = { rows: 0, last: '' };
  for await (const { cells, line } of readCsv(text(), isEscaped ? { ...dialect, quote: false } : dialect)) {
    short.last = '';
    // Files that were joined repeat their header.
    if (isHeader(cells)) isPastHeader = true;
    else if (isPastHeader && !cells.every(isBlank) && !isFooter(cells, width)) {
      const where = `line ${line}`;
      if (delimiter === '|' && RULE.test(cells.join('|'))) {
        refuse('invalid', `The table is drawn for a screen, with a rule at ${where}. Export it as CSV or JSON.`);
      }
      if (!cells.slice(headers.length).every(isBlank)) {
        const counts = `${cells.length} cells, and the header has ${headers.length}`;
        refuse('invalid', `The row at ${where} has ${counts}. A cell that holds the delimiter needs quotes around it.`);
      }
      const row: Cells = {};
      for (const [field, index] of indexes) row[field] = cells[index] && read(cells[index]);
      if (cells.length < width) {
        if (row.body === undefined && row.body_html === undefined) {
          refuse('invalid', `The row at ${where} ends before its text. The file is cut short, or a quote is missing.`);
        }
        Object.assign(short, { rows: short.rows + 1, last: where });
        input.warnings.add('A row has fewer cells than the header, and the rest count as empty', where);
      }
      const valueAt = (column: string): string | undefined => cells[headers.indexOf(column)];
      yield { cells: translated(row, program), layout, valueAt, where, isWordpress, isMarkdown: isDownload };
    }
  }
  if (short.rows === 1 && short.last && !endsInLineEnd) {
    refuse('invalid', `The file is cut short in the row at ${short.last}. If that row is whole, add a line end to it.`);
  }
}

/** Whether the row is a database client's footer, such as "(3 rows)". */
function isFooter(cells: string[], width: number): boolean {
  return width > 1 && cells.length === 1 && /^\(\d+ rows?( affected)?\)$/.test(cells[0]?.trim() ?? '');
}
