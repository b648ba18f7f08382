import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, storedComments } from '@/test/transfer';

withEmptySite();

const formats = async () => (await storedComments()).map(({ format }) => format);
const rowsOf = (name: string, ...texts: string[]) => texts.map((text) => ({ [name]: text }));

test('a column of HTML is HTML in every row, however a text begins', async () => {
  const texts = ['Thanks', '<blockquote>Said</blockquote><p>No</p>', '<p onclick="x()">a <b>b</b></p>', 'a <i>b</i>'];
  expect((await imported(rowsOf('text', ...texts))).warnings.join()).toContain('read as such');
  expect((await storedComments()).map(({ html }) => html)).toEqual([texts[0], texts[1], '<p>a <b>b</b></p>', texts[3]]);
});

test('a column of Markdown stays so where one text looks like HTML, which is pointed out', async () => {
  const { warnings } = await imported(rowsOf('text', '<p>Like this?</p>', '*Yes*', 'Or Vec<T>'));
  expect(warnings.join()).toMatch(/seems to be HTML.*record 1/);
  expect(await formats()).toEqual(['markdown', 'markdown', 'markdown']);
});

test.each([
  ['body', undefined],
  ['text', 'body=text'],
])('the column %s with the map %s is Markdown, whatever it holds', async (name, map) => {
  const { warnings } = await imported(rowsOf(name, '<blockquote>a</blockquote>'), { map });
  expect(warnings.join()).toContain('seems to be HTML');
  expect(await formats()).toEqual(['markdown']);
});

test.each([
  [['<p>a</p>', '<p>b</p>', 'Use <stdio.h>'], /plain text is in a column of HTML.*record 3/],
  [['<b>Hello</b> there'], /seems to be HTML.*record 1/],
])('a text among %j that will not show as it was meant is pointed out', async (texts, warning) => {
  expect((await imported(rowsOf('text', ...texts))).warnings.join()).toMatch(warning);
});
