import { stringify } from 'csv-stringify/sync';
import { authorOf, type Entry } from './entries';

export const DOWNLOAD_COLUMNS = ['id', 'parent_id', 'depth', 'post', 'author', 'created_at', 'status', 'score', 'body'];

/**
 * Matches a cell that a spreadsheet would run as a formula. Leading apostrophes match too, so escaping is reversible.
 */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;

function asText(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/** Undoes the guard against formulas, for a download that is imported again. */
export function asWritten(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Without the byte-order mark, Excel would not read UTF-8. */
export const SPREADSHEET_HEAD = `\uFEFF${DOWNLOAD_COLUMNS.join()}\r\n`;

export function spreadsheetRows(title: string, entries: Entry[]): string {
  const rows = entries.map(({ id, parentId, depth, status, text }) => {
    const time = text && new Date(text.createdAt).toISOString();
    return [id, parentId, depth, title, text && authorOf(text), time, status, text?.score, text?.markdown];
  });
  return stringify(rows, { record_delimiter: 'windows', quoted_string: true, cast: { string: asText } });
}
