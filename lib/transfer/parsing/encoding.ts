// Turns a file's bytes into text.
import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import type jschardet from 'jschardet';
import { quoted, type Warnings } from '../import-warnings';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { refuse } from '@/lib/core/use-case';

const detector = lazyPackage<typeof jschardet>('jschardet');

/** The detector reads no more than this. */
const SAMPLE_BYTES = 200_000;
const UNICODE = ['ascii', 'utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'utf-32'];
/** These only tell other scripts from Western text. With a longer list, more Western files are mistaken for them. */
const NOT_WESTERN = ['windows-1251', 'windows-1256', 'cp932', 'cp949', 'gb18030', 'euc-jis-2004'];
const DETECTION = { detectEncodings: [...UNICODE, 'windows-1252', ...NOT_WESTERN], minimumThreshold: 0 };
/** Matches an XML declaration, unless it names one of the defaults that programs write whatever the bytes are. */
const DECLARATION = /^\s*<\?xml[^>]*encoding=["'](?!utf|us-ascii|iso-?8859-1\b|latin-?1\b)([\w.:-]+)/i;
/** Matches an accented letter or a curly quote in UTF-8 that was read as Windows-1252. */
const MOJIBAKE = /Ã[¡-¿]|â€/;

/** Returns the encoding for `decode`, which is undefined for UTF-8. Refuses a file whose text would be garbled. */
export async function detectEncoding(bytes: AsyncIterable<Buffer>, warnings: Warnings): Promise<string | undefined> {
  const sample = await sampleOf(bytes);
  const guesses = detector().detectAll(sample, DETECTION);
  // A text with few accents scores the same in several encodings.
  const best = guesses.filter(({ confidence }) => confidence === guesses[0]?.confidence);
  const name = best[0]?.encoding?.toLowerCase();
  if (!name || /^(ascii|utf-8)/.test(name)) return undefined;
  if (name.startsWith('utf')) return name;

  const western = iconv.decode(sample, 'windows-1252');
  const declared = DECLARATION.exec(western)?.[1];
  if (declared && iconv.encodingExists(declared)) return declared;
  if (MOJIBAKE.test(western)) refuseMixed(sample);
  const example = quotedAround(western, /\P{ASCII}/u);
  if (!best.some(({ encoding }) => encoding === 'Windows-1252')) {
    const advice = 'Name its encoding with --encoding, such as windows-1252, windows-1251, shift_jis or gbk.';
    refuse('invalid', `The file is not UTF-8, and as Windows-1252 it reads ${example}. ${advice}`, 'encoding');
  }
  warnings.add(
    `The file is not UTF-8 and was read as Windows-1252, as in ${example}. If that is wrong, use --encoding`,
  );
  return 'windows-1252';
}

/** Skips chunks of plain ASCII after the first, because the first accent can come on the last line. */
async function sampleOf(bytes: AsyncIterable<Buffer>): Promise<Buffer> {
  let sample = Buffer.alloc(0);
  for await (const chunk of bytes) {
    if (sample.length === 0 || !isAscii(chunk)) sample = Buffer.concat([sample, chunk]);
    if (sample.length > SAMPLE_BYTES) break;
  }
  return sample;
}

/** Yields the text without its byte-order mark. If no encoding is given, anything but valid UTF-8 is refused. */
export async function* decode(bytes: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
  const decoder = encoding ? iconv.getDecoder(encoding as iconv.Encoding) : strictUtf8Decoder();
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

function strictUtf8Decoder(): iconv.DecoderStream {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const write = (chunk?: Buffer): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      if (chunk) refuseMixed(chunk);
      refuse('invalid', 'The file is cut short inside a character, or it needs --encoding.');
    }
  };
  return { write, end: write };
}

function refuseMixed(bytes: Buffer): never {
  // A chunk can begin in the middle of a valid character.
  const example = quotedAround(bytes.toString(), /(?<=[^\uFFFD])\uFFFD/);
  const advice = 'Set --encoding to utf-8 to import it with “\uFFFD” in place of each invalid byte.';
  refuse('invalid', `Part of the file is not UTF-8, as in ${example}. ${advice}`, 'encoding');
}

function quotedAround(text: string, pattern: RegExp): string {
  const index = text.search(pattern);
  return quoted(text.slice(Math.max(index - 20, 0), index + 20));
}
