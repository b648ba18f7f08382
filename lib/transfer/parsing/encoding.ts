// Turns a file's bytes into text.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type jschardet from 'jschardet';
import { quoted, type Warnings } from '../import-warnings';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { refuse } from '@/lib/core/use-case';

const detector = lazyPackage<typeof jschardet>('jschardet');

/** The detector reads no more than this. */
const SAMPLE_BYTES = 200_000;
/** Other Latin code pages are left out, because short Western texts are often mistaken for them. */
const CANDIDATES = `utf-16 utf-16-le utf-16-be utf-32 windows-1252 windows-1251 koi8-r windows-1253 windows-1255
  windows-1256 cp874 cp932 euc-jis-2004 cp949 gb18030 big5hkscs`.split(/\s+/);
/** A text with few accents gets similar scores in all encodings, so Windows-1252 need not have the best. */
const MIN_WESTERN_SHARE = 0.5;

/** `named` is the value of --encoding, which does not apply to UTF-16 and UTF-32. Refuses a file in another script. */
export async function detectEncoding(
  bytes: AsyncIterable<Buffer>,
  warnings: Warnings,
  named?: string,
): Promise<string> {
  const sample = await sampleOf(bytes);
  if (!sample.includes(0) && isMostlyUtf8(sample)) return named ?? 'utf-8';

  const guesses = detector().detectAll(sample, { detectEncodings: CANDIDATES, minimumThreshold: 0 });
  const wide = /^utf-(16|32)/i.exec(guesses[0]?.encoding ?? '')?.[0];
  if (wide) return wide;
  if (named) return named;

  const western = iconv.decode(sample, 'windows-1252');
  if (western.slice(0, 4096).split('\0').length > 8)
    refuse('invalid', 'The file is not text. Thicket imports XML, JSON, CSV and Isso’s database, plain or in gzip.');
  if (isMostlyUtf8(sample)) return 'utf-8';
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf|us-ascii)([\w.:-]+)/i.exec(western)?.[1] ?? '';
  if (/^(iso-?8859-1|latin-?1)$/i.test(declared)) return 'windows-1252';
  if (iconv.encodingExists(declared)) return declared;

  const first = western.search(/\P{ASCII}/u);
  const example = quoted(western.slice(Math.max(first - 20, 0), first + 20));
  const score = guesses.find(({ encoding }) => encoding === 'Windows-1252')?.confidence ?? 0;
  if (score < MIN_WESTERN_SHARE * (guesses[0]?.confidence ?? 0)) {
    const advice = 'Name its encoding with --encoding, such as windows-1251, shift_jis or gbk.';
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

/** The detector rules out UTF-8 at the first invalid byte, but blogs' exports often have a few. */
function isMostlyUtf8(sample: Buffer): boolean {
  const nonAscii = sample.toString().replace(/\p{ASCII}+/gu, '');
  return isUtf8(sample) || nonAscii.replaceAll('\uFFFD', '').length > nonAscii.length / 2;
}

/** Yields the text without its byte-order mark. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  encoding: string,
  warnings: Warnings,
): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const checked = (text: string, chunk?: Buffer): string => {
    if (encoding === 'utf-8' && text.includes('\uFFFD') && !chunk?.includes('\uFFFD'))
      warnings.add('Part of the file is not UTF-8, and was read as “\uFFFD”. If that is wrong, use --encoding');
    return text;
  };
  for await (const chunk of bytes) yield checked(decoder.write(chunk), chunk);
  yield checked(decoder.end() ?? '');
}
