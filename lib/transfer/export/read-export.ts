// Reads the lines of an export, and validates each against its table's columns.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { TableRow } from '@/db/queries/transfer/read-rows';
import { EXPORTED, type ExportedTable } from '@/db/queries/transfer/tables';
import { IMAGE_NAME } from '@/lib/core/urls/image-name';
import { quoted } from '../import-warnings';
import { REFERENTS } from '@/lib/text/referents';
import { isObject, type JsonObject } from '../parsing/json';
import { storable } from '@/lib/core/input';
import { refuse } from '@/lib/core/use-case';

/** Version 1 lacks some tables, and is otherwise read in the same way. */
export const EXPORT_VERSION = 2;

const MAX_LINE_LENGTH = 32 * 1024 * 1024;
const UPGRADE = 'It may come from a newer Thicket: upgrade this one to import it.';
const ID_RANGES = z.array(
  z.tuple([z.int32().positive(), z.int32().positive()]).refine(([first, last]) => first <= last),
);
/** Schemas for JSON columns. Any other JSON column must hold an object. */
const JSON_COLUMNS: Record<string, z.ZodType> = {
  events: z.array(z.unknown()),
  referents: REFERENTS,
  postIds: ID_RANGES,
  commentIds: ID_RANGES,
};

export interface ExportedRow {
  table: ExportedTable;
  row: TableRow;
  line: number;
}

/** The checksum comes last, so do not trust the rows until this has finished without a refusal. */
export async function* readExport(text: AsyncIterable<string>): AsyncGenerator<ExportedRow> {
  const hash = createHash('sha256');
  const at = { line: 0, hasBegun: false, hasEnded: false, table: 0 };
  for await (const source of linesOf(text)) {
    const line = ++at.line;
    if (source.trim() === '') continue;
    if (at.hasEnded) refuse('invalid', `The export goes on after its checksum, at line ${line}.`);
    const entry = parseLine(source, line);
    if ('checksum' in entry) {
      if (entry.checksum !== `sha256:${hash.digest('hex')}`) {
        refuse('invalid', `The checksum at line ${line} does not match: the export was changed or damaged.`);
      }
      at.hasEnded = true;
      continue;
    }
    hash.update(`${source}\n`);
    if (!at.hasBegun) {
      if (entry.version !== 1 && entry.version !== EXPORT_VERSION)
        refuse('invalid', `The export has version ${JSON.stringify(entry.version)}. ${UPGRADE}`);
      at.hasBegun = true;
      continue;
    }
    const index = EXPORTED.findIndex(({ name }) => name === entry.table);
    const table = EXPORTED[index] ?? refuse('invalid', `Line ${line} names an unknown table. ${UPGRADE}`);
    if (index < at.table) refuse('invalid', `The ${table.name} row at line ${line} is out of order.`);
    at.table = index;
    yield { table, row: checkedRow(table, entry.row, line), line };
  }
  if (!at.hasEnded) refuse('invalid', `The file is cut short: it ends at line ${at.line}, without its checksum.`);
}

async function* linesOf(text: AsyncIterable<string>): AsyncGenerator<string> {
  let buffered = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = buffered + lines[0];
    buffered = lines.pop() ?? '';
    if (buffered.length > MAX_LINE_LENGTH) refuse('invalid', 'The export has a line that never ends.');
    for (const line of lines) yield line.trim();
  }
  if (buffered) yield buffered.trim();
}

function parseLine(source: string, line: number): JsonObject {
  try {
    const entry: unknown = JSON.parse(source);
    if (isObject(entry)) return entry;
  } catch {
    // Invalid JSON gets the same refusal.
  }
  refuse('invalid', `The export is cut short or damaged: line ${line} is not a JSON object.`);
}

function checkedRow({ name, columns, key, binaryColumn }: ExportedTable, row: unknown, line: number): TableRow {
  if (!isObject(row)) refuse('invalid', `Line ${line} has no row.`);
  const unknown = Object.keys(row).find((field) => !Object.hasOwn(columns, field));
  if (unknown) refuse('invalid', `Line ${line} has the unknown field ${quoted(unknown)}. ${UPGRADE}`);

  for (const field in columns) {
    const { notNull, hasDefault, dataType, enumValues } = columns[field] as ExportedTable['columns'][string];
    const value = row[field];
    let fits: boolean;
    // An older export lacks the columns that were added since.
    if (value === undefined) fits = !notNull || (hasDefault && !key.includes(field));
    else if (value === null) fits = !notNull;
    else if (field === binaryColumn) fits = typeof value === 'string';
    else if (dataType === 'number') fits = Number.isInteger(value) && Math.abs(value as number) <= 8.64e15;
    else if (dataType === 'string')
      fits = typeof value === 'string' && (!enumValues?.length || enumValues.includes(value));
    else fits = JSON_COLUMNS[field]?.safeParse(value).success ?? isObject(value);
    if (!fits) refuse('invalid', `The ${name} row at line ${line} has no valid ${field}.`);
    if (typeof value === 'string' && (value.includes('\0') || !value.isWellFormed())) row[field] = storable(value);
  }
  if (binaryColumn) row[binaryColumn] = checkedImage(row, line);
  return row;
}

function checkedImage({ name, data }: TableRow, line: number): Buffer {
  const bytes = Buffer.from(data as string, 'base64');
  const isValid = IMAGE_NAME.test(name as string) && bytes.toString('latin1', 8, 12) === 'WEBP';
  return isValid ? bytes : refuse('invalid', `The image at line ${line} has no valid name, or is not WebP.`);
}
