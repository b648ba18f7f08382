import { refuse } from '../../use-case';
import { dialectOf, firstRows, readCsv } from '../input/csv';
import type { Input } from '../input/input';
import { findColumns, hasText, plainName, requireColumns, warnOfUnread, type Columns, type Field } from './columns';
import type { Cells, Row } from './row';

const DELIMITERS = [',', ';', '\t', '|'];
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };

const isBlank = (cell: string): boolean => cell.trim() === '';

/** The header is the row near the top that names the most known columns, under whichever delimiter. */
function findHeader(head: string, map: Columns): { delimiter: string; headers: string[] } {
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

export async function* csvRows(input: Input, map: Columns): AsyncGenerator<Row> {
  const { delimiter, headers } = findHeader(input.head, map);
  requireColumns(headers, map, 'its header');
  const columns = findColumns(headers, map);
  warnOfUnread(headers, columns, input.warnings);
  const places = Object.entries(columns).map(([field, name]) => [field as Field, headers.indexOf(name)] as const);
  const width = headers.findLastIndex((header) => !isBlank(header)) + 1;
  const isHeader = (cells: string[]): boolean =>
    places.every(([, place]) => cells[place]?.trim() === headers[place]?.trim().replace(/^"(.*)"$/, '$1'));
  const isWordpress = plainName(columns.body ?? '') === 'commentcontent';

  const dialect = dialectOf(input.head, delimiter);
  // PostgreSQL and MySQL write tab-separated text with \N for null and a backslash before line ends, and no quotes.
  const isDump = delimiter === '\t' && /\t\\N[\t\r\n]/.test(input.head) && !/\t"[^\t]*"[\t\r\n]/.test(input.head);
  const unescape = (cell: string): string => cell.replace(/\\([nrt\\])/g, (_all, letter) => ESCAPES[letter] ?? '');

  let isPastHeader = false;
  let short: string | undefined;
  for await (const { cells, line } of readCsv(input.text(), isDump ? { ...dialect, quote: false } : dialect)) {
    // Files that were joined repeat their header.
    if (isHeader(cells)) isPastHeader = true;
    else if (isPastHeader && !cells.every(isBlank) && !isFooter(cells, width)) {
      const where = `line ${line}`;
      if (!cells.slice(headers.length).every(isBlank)) {
        const counts = `${cells.length} cells, and the header has ${headers.length}`;
        refuse('invalid', `The row at ${where} has ${counts}. A cell that holds the delimiter needs quotes around it.`);
      }
      if (short) input.warnings.add('A row has fewer cells than the header, and the rest count as empty', short);
      short = cells.length < width ? where : undefined;
      const row: Cells = {};
      for (const [field, place] of places) row[field] = isDump ? unescape(cells[place] ?? '') : cells[place];
      if (short && row.body === undefined && row.body_html === undefined) {
        refuse('invalid', `The row at ${where} ends before its text. The file is cut short, or a quote is missing.`);
      }
      yield { cells: row, where, isWordpress };
    }
  }
  if (short) input.warnings.add('The last row has fewer cells than the header, so the file may be cut short', short);
}

/** The count that a database tool prints under its table. */
function isFooter(cells: string[], width: number): boolean {
  return width > 1 && cells.length === 1 && /^\(\d+ rows?( affected)?\)$/.test(cells[0]?.trim() ?? '');
}
