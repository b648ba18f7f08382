import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { refuse } from '@/lib/core/use-case';

const MAX_ROW_LENGTH = 16 * 1024 * 1024;
const LENIENT = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

export interface Dialect {
  delimiter: string;
  /** A backslash, as some database tools write, or the usual doubled quote. */
  escape: string;
  /** False where a quote is a character like any other. */
  quote: string | false;
  /** Whether there are spaces between a delimiter and an opening quote. */
  ltrim: boolean;
}

export interface CsvRow {
  cells: string[];
  line: number;
}

/** The first rows, split at this delimiter. */
export function firstRows(head: string, delimiter: string): string[][] {
  return parseAtOnce(head, { ...LENIENT, delimiter, to: 50, skip_records_with_error: true });
}

function quotingFault(text: string, dialect: Dialect): string | undefined {
  try {
    parseAtOnce(text, { ...LENIENT, ...dialect, relax_quotes: false });
    return undefined;
  } catch (error) {
    if (error instanceof CsvError) return error.code;
    throw error;
  }
}

/** Finds the first quoting style under which the start of the file parses without an error. */
export function dialectOf(head: string, delimiter: string): Dialect {
  const usual: Dialect = { delimiter, escape: '"', quote: '"', ltrim: false };
  // The head may end in the middle of a cell.
  const fits = (dialect: Dialect): boolean => [undefined, 'CSV_QUOTE_NOT_CLOSED'].includes(quotingFault(head, dialect));
  const dialects = [usual, { ...usual, escape: '\\' }, { ...usual, ltrim: true }];
  return dialects.find(fits) ?? (delimiter === '\t' ? { ...usual, quote: false } : usual);
}

export async function* readCsv(text: AsyncIterable<string>, dialect: Dialect): AsyncGenerator<CsvRow> {
  const source = Readable.from(text, { highWaterMark: 1 });
  const parser = source.pipe(parse({ ...LENIENT, ...dialect, raw: true, max_record_size: MAX_ROW_LENGTH }));
  source.on('error', (error) => parser.destroy(error));
  let line = 1;
  try {
    for await (const { record: cells, raw } of parser as AsyncIterable<{ record: string[]; raw: string }>) {
      // A stray quote is harmless within a line. If its cell spans lines, it has merged several rows into one.
      if (cells.some((cell) => /^".*[\r\n]/.test(cell)) && quotingFault(raw, dialect)) {
        refuse('invalid', `A closing quote is missing in the row at line ${line}, or a quote in it is not doubled.`);
      }
      yield { cells, line };
      line += cells.reduce((lines, cell) => lines + (cell.match(/\r\n?|\n/g)?.length ?? 0), 1);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const where = `in row ${Number(error.records) + 1}, which is still open at line ${Number(error.lines)}`;
    refuse('invalid', `The file is cut short, or a closing quote is missing ${where}.`);
  } finally {
    source.destroy();
  }
}
