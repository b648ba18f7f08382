import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { fileWith, imported, refusalOf, scratchPath, storedComments, wxr, wxrComment, wxrItem } from '@/test/transfer';
import { importFile } from '../import/import-file';
import { MAX_IMPORT_BYTES } from './bytes';

withEmptySite();

const TEXT = 'Zoë paid 40 €, „Gruß“';
const CSV = `id,body\n1,"${TEXT}"\n`;
const lastText = async () => (await storedComments()).at(-1)?.body;

test.each<[string, Buffer]>([
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${CSV}`)],
  ['UTF-16 with a byte-order mark', iconv.encode(CSV, 'utf-16le', { addBOM: true })],
  ['big-endian UTF-16 without one', iconv.encode(CSV, 'utf-16be')],
  ['UTF-32 with a byte-order mark', iconv.encode(CSV, 'utf-32le', { addBOM: true })],
  ['Windows-1252', iconv.encode(CSV, 'windows-1252')],
  ['gzip', gzipSync(CSV)],
])('a file in %s gives the same text', async (_name, content) => {
  await imported(content);
  expect(await lastText()).toBe(TEXT);
});

test('an accent that first comes late in the file still decides the encoding', async () => {
  await imported(iconv.encode(`id,body\n1,${'x'.repeat(300_000)}\n2,Zoë\n`, 'windows-1252'));
  expect(await lastText()).toBe('Zoë');
});

test('characters that span two chunks stay whole, and a replacement character in the file is kept', async () => {
  const long = `${'日本🙂'.repeat(20_000)}\uFFFD`;
  const { warnings } = await imported(`id,body\n1,${long}`);
  expect(await lastText()).toBe(long);
  expect(warnings.join()).not.toContain('UTF-8');
});

test.each([
  ['near the start', 'Déjà vu, l’été dernier', '\n'],
  ['beyond the detector’s sample', '日本🙂'.repeat(30_000), '\n'],
  ['at the very end', '日本語', ''],
])('UTF-8 with a stray byte %s loses only that byte, with a warning', async (_name, text, end) => {
  const content = Buffer.concat([Buffer.from(`id;body\n1;${text}`), Buffer.from(` caf\xe9${end}`, 'latin1')]);
  const { warnings } = await imported(content);
  expect(await lastText()).toBe(`${text} caf\uFFFD`);
  expect(warnings.join()).toContain('Part of the file is not UTF-8');
});

test('UTF-16 is recognised whatever encoding is named', async () => {
  await imported(iconv.encode(CSV, 'utf-16le', { addBOM: true }), { encoding: 'windows-1251' });
  expect(await lastText()).toBe(TEXT);
});

test.each([
  ['windows-1251', 'Привет, мир'],
  ['shift_jis', 'こんにちはサクラ'],
  ['windows-1253', 'Καλημέρα σε όλους'],
  ['cp949', '안녕하세요 반갑습니다'],
])('a file in %s is refused until its encoding is named', async (encoding, text) => {
  const content = iconv.encode(`id,body\n1,"${text}"\n`, encoding);
  expect(await refusalOf(content)).toContain('--encoding');
  await imported(content, { encoding });
  expect(await lastText()).toBe(text);
});

test('the encoding that XML declares is believed', async () => {
  const xml = wxr([wxrItem(1, [wxrComment(1, { content: 'Привет' })])]).replace('UTF-8', 'KOI8-R');
  await imported(iconv.encode(xml, 'koi8-r'));
  expect(await lastText()).toBe('<p>Привет</p>');
});

test.each<[string, string | Buffer, RegExp]>([
  ['an empty file', ' \n', /is empty/],
  ['an empty list', '[]', /holds no comments/],
  ['a header alone', 'id,body\n', /holds no comments/],
  ['prose', 'Dear diary\nToday it rained.\n', /format is unknown.*Dear diary/],
  ['a web page', '<!doctype html><html></html>', /format is unknown: line 1/],
  ['JSON of another kind', '{"name": "x", "version": "1"}', /format is unknown.*“version”/],
  ['a workbook', Buffer.from('PK\x03\x04rest'), /save the sheet as CSV/],
  ['Zstandard', Buffer.from('28b52ffd0458', 'hex'), /Zstandard. Unpack it/],
  ['an SQL dump', "INSERT INTO comments VALUES (1,'a');\n", /SQL dump/],
  ['rows without a header', '1,Ann,a\n2,Bob,b\n', /add a header/],
  ["psql's drawing of a table", ' id | body\n----+------\n  1 | a\n', /drawn for a screen.*line 2/],
  ['a Markdown table', '| id | body |\n|----|------|\n| 1  | a    |\n', /drawn for a screen.*line 2/],
  ['CSV in a code fence', '```csv\nid,body\n1,a\n```\n', /code fence/],
  ['JSON Lines under a remark', '// saved\n{"id":1,"body":""}\n{"id":2,"body":"a, b"}\n', /other text comes first/],
  ['binary data', Buffer.alloc(100), /not text/],
  ['cut JSON', '[\n{"id": 1, "body": "a"},\n{"id": 2, "bo', /cut short.*line 3/],
  ['wrong JSON', '[\n{"id": 1, "body": "a"},\n{"id": 2 "body": "b"}]', /not valid at line 3/],
  ['CSV cut inside quotes', 'id,body\n1,a\n2,"unfini', /cut short.*row 3/],
  ['CSV cut between cells', 'id,body,author\n1,a,Ann\n2,unfini', /cut short.*line 3/],
  ['cut XML', wxr([wxrItem(1, [wxrComment(1)])]).slice(0, -60), /cut short.*line \d+, inside the <wp:comment/],
  ['cut gzip', gzipSync(CSV).subarray(0, -12), /gzip file is cut short/],
])('%s is refused with its cause, and changes nothing', async (_name, content, message) => {
  expect(await refusalOf(content)).toMatch(message);
});

test('a missing file, a folder and a file over the limit are named as such', async () => {
  const huge = fileWith('id,body\n');
  truncateSync(huge, MAX_IMPORT_BYTES + 1);
  expect(await importFile(huge)).toMatchObject({ message: expect.stringContaining('limit of 1 GB') });
  expect(await importFile(scratchPath('absent'))).toMatchObject({ message: expect.stringContaining('no such file') });
  expect(await importFile(scratchPath(''))).toMatchObject({ message: expect.stringContaining('is a folder') });
});

test('a wrong option is refused by name', async () => {
  expect(await refusalOf(CSV, { timeZone: 'Mars' })).toContain('--time-zone');
  expect(await refusalOf(CSV, { encoding: 'runes' })).toContain('--encoding');
  expect(await refusalOf(CSV, { map: 'colour=body' })).toContain('The fields are');
});

test('stray characters before an XML declaration do not make the file a table', async () => {
  const { format, warnings } = await imported(`?${wxr([wxrItem(1, [wxrComment(1)])])}`);
  expect([format, warnings.join()]).toEqual(['wordpress', expect.stringContaining('before the start of the XML')]);
});
