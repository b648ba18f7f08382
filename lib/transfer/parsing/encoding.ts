// Detects a file's encoding, and decodes it.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quoted, type Warnings } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';

/** UTF-8 in which any byte that does not fit is read as Windows-1252. */
const MIXED = 'mixed';

// These match bytes, in text that was decoded as Latin-1.
const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const HIGH_BYTES = new RegExp(`${UTF8_CHARACTER.source}|[\\x80-\\xff]`, 'g');
/** Western text has only occasional non-ASCII bytes. Other scripts have long runs of them. */
const MAX_WESTERN_RUN_LENGTH = 3;
const SHIFT_JIS = /(?:[\x81-\x9f][\x40-\x7e]){3,}/g;

const MARKS: [hex: string, encoding: string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Detects the encoding from a byte-order mark, or from the zero bytes of UTF-16 and UTF-32. */
export function wideEncoding(start: Buffer): string | undefined {
  const marked = MARKS.find(([hex]) => start.toString('hex', 0, 4).startsWith(hex));
  if (marked) return marked[1];
  const text = start.toString('latin1', 0, 8);
  if (/^([^\0]\0){4}/.test(text)) return 'utf-16le';
  return /^(\0[^\0]){4}/.test(text) ? 'utf-16be' : undefined;
}

/** Looks at every byte, because the first accent can come on the last line. */
export async function narrowEncoding(bytes: AsyncIterable<Buffer>, start: Buffer, warnings: Warnings): Promise<string> {
  const { utf8, stray, notWestern, example } = await tally(bytes);
  if (stray === 0) return 'utf-8';

  const declared = /^\s*<\?xml[^>]*encoding=["']([\w.:-]+)/.exec(start.toString('latin1', 0, 500))?.[1] ?? '';
  if (/^(iso-?8859-1|latin-?1)$/i.test(declared)) return 'windows-1252';
  if (!/^(utf|us-ascii)/i.test(declared) && iconv.encodingExists(declared)) return declared;

  if (notWestern > (stray + utf8) / 3) {
    refuse(
      'invalid',
      `The file is not UTF-8, and as Windows-1252 it reads ${quoted(example)}. ` +
        'Name its encoding with --encoding, such as windows-1251, shift_jis or gbk.',
      'encoding',
    );
  }
  const isMixed = utf8 > stray / 10;
  warnings.add(
    `${isMixed ? 'Part of the' : 'The'} file is not UTF-8 and was read as Windows-1252, as in ${quoted(example)}. ` +
      'If that is wrong, use --encoding',
  );
  return isMixed ? MIXED : 'windows-1252';
}

/** Counts the bytes above ASCII by what they seem to be. */
async function tally(
  bytes: AsyncIterable<Buffer>,
): Promise<{ utf8: number; stray: number; notWestern: number; example: string }> {
  const seen = { utf8: 0, stray: 0, notWestern: 0, example: '' };
  for await (const chunk of wholeCharacters(bytes)) {
    if (isUtf8(chunk)) {
      seen.utf8 += chunk.length - chunk.toString().length;
      continue;
    }
    const text = chunk.toString('latin1');
    for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
      if (isUtf8(chunk.subarray(index, index + run.length))) {
        // The end of „Gruß“ is valid UTF-8 by chance.
        if (run.length > 2 || run < '\xc6') seen.utf8 += run.length;
        continue;
      }
      seen.example ||= western(chunk.subarray(Math.max(index - 20, 0), index + 20));
      seen.stray += run.length;
      if (run.length > MAX_WESTERN_RUN_LENGTH) seen.notWestern += run.length;
    }
    for (const [run] of text.matchAll(SHIFT_JIS)) seen.notWestern += run.length;
  }
  return seen;
}

/** The text, without a byte-order mark. */
export async function* decode(bytes: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  if (encoding === MIXED) {
    let isFirst = true;
    for await (const chunk of wholeCharacters(bytes)) {
      const text = chunk.toString('latin1').replace(HIGH_BYTES, (found) => {
        const character = Buffer.from(found, 'latin1');
        return found.length > 1 ? character.toString() : western(character);
      });
      yield isFirst ? text.replace(/^\uFEFF/, '') : text;
      isFirst = false;
    }
    return;
  }
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

function western(bytes: Buffer): string {
  return iconv.decode(bytes, 'windows-1252');
}

/** The same bytes, cut so that no UTF-8 character spans two chunks. */
async function* wholeCharacters(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const next of bytes) {
    const chunk = held.length > 0 ? Buffer.concat([held, next]) : next;
    const open = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(chunk.subarray(-3).toString('latin1'))?.[0].length ?? 0;
    held = chunk.subarray(chunk.length - open);
    yield chunk.subarray(0, chunk.length - open);
  }
  yield held;
}
