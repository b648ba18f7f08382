import { Scratch } from '@/db/queries/transfer/scratch';
import type { ImportOptions } from '../import-options';
import type { Progress } from '../import-summary';
import { Warnings } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';
import { findFile, readBytes, type StoredFile } from './bytes';
import { decode, detectEncoding } from './encoding';
import { startsLikeJson } from './json';
import { LongLists } from './long-lists';

const HEAD_LENGTH = 65_536;

const NOT_TEXT: [start: string, advice: string][] = [
  ['PK\x03\x04', 'a ZIP archive or a workbook. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Unpack it'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it'],
  ['BZh91AY', 'compressed with bzip2. Unpack it'],
  ['%PDF-', 'a PDF document, not an export of comments'],
];

/** How much text is searched for JSON keys. It is enough to get past a comment with an inline image. */
const KEY_SEARCH_LENGTH = 1024 * 1024;

/** A file to import. */
export interface Input {
  /** The file's name without its folder and extensions. */
  name: string;
  /** The start of the text, from which the format is detected. It is empty for a database. */
  head: string;
  /** The keys of the JSON objects near the start, at any depth. */
  keys: Set<string>;
  /** Set if the file is an SQLite database, which has no text. */
  database?: StoredFile;
  /** Each call reads from the start, and reports progress unless `isQuiet` is set. */
  text(how?: { isQuiet: boolean }): AsyncIterable<string>;
  /** Reports the fraction read, for an importer that does not use `text`. */
  reportRead(share: number): void;
  options: ImportOptions;
  warnings: Warnings;
  /** The caller of `openInput` must close this. */
  scratch: Scratch;
  lists: LongLists;
}

export async function openInput(
  { path, name }: { path: string; name: string },
  options: ImportOptions,
  onProgress: (progress: Progress) => void,
): Promise<Input> {
  const file = await findFile(path);
  const [warnings, scratch] = [new Warnings(), new Scratch()];
  let start: Buffer = Buffer.alloc(0);
  for await (start of readBytes(file)) break;
  const isDatabase = start.toString('latin1', 0, 16) === 'SQLite format 3\0';
  refuseKnownBinary(start);
  const encoding = isDatabase ? 'utf-8' : await detectEncoding(readBytes(file), warnings, options.encoding);
  const opening = isDatabase ? '' : await openingOf(decode(readBytes(file), encoding, warnings));

  const onRead = (done: number): void => onProgress({ step: 'reading', done, total: file.size });
  return {
    name: name.replace(/(?<=.)(\.\w{1,7})?(\.gz)?$/i, ''),
    head: opening.slice(0, HEAD_LENGTH),
    keys: keysIn(opening),
    database: isDatabase ? file : undefined,
    text: (how) => decode(readBytes(file, how?.isQuiet ? undefined : onRead), encoding, warnings),
    reportRead: (share) => onRead(Math.round(share * file.size)),
    options,
    warnings,
    scratch,
    lists: new LongLists(scratch),
  };
}

function refuseKnownBinary(start: Buffer): void {
  const opening = start.toString('latin1', 0, 4096);
  const advice = NOT_TEXT.find(([magic]) => opening.startsWith(magic))?.[1];
  if (advice) refuse('invalid', `The file is ${advice}.`);
  if (/^ustar[\0 ]/.test(opening.slice(257)) && opening.includes('\0'))
    refuse('invalid', 'The file is a tar archive. Unpack it, and import the file of comments that it holds.');
}

async function openingOf(chunks: AsyncIterable<string>): Promise<string> {
  let opening = '';
  for await (const text of chunks) if ((opening = (opening + text).trimStart()).length >= KEY_SEARCH_LENGTH) break;
  return opening || refuse('invalid', 'The file is empty.');
}

/** Quotes inside JSON strings are escaped, so a comment's text never matches as a key. */
function keysIn(opening: string): Set<string> {
  const keys = startsLikeJson(opening) ? opening.matchAll(/"(\w{1,40})"\s*:/g) : [];
  return new Set(Array.from(keys, ([, key = '']) => key));
}
