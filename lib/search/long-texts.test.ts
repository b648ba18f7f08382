import { expect, test } from 'vitest';
import { seedPost } from '@/test/seed';
import { withEmptySite } from '@/test/site';
import { charactersSplitBy, tally, watching } from '@/test/work';
import { htmlToMarkdown } from '../text/html/to-markdown';
import { excerpt } from '../text/html/plain-text';
import { highlightHtml } from './highlight';
import { readQuery } from './query';
import { search } from './search';

withEmptySite();

const filler = (length: number) => 'Some [words](https://example.com/) & more.\n\n'.repeat(length / 44);
const snippets = async (query: string) => (await search(query, 1)).items.map(({ snippetHtml }) => snippetHtml);

test('a search that hits long posts splits little of them into words, and still shows each match', async () => {
  for (let index = 0; index < 5; index++) await seedPost(undefined, { body: `${filler(100_000)}The Marmot sleeps.` });
  let found;
  const split = await charactersSplitBy(async () => (found = await snippets('marmot')));
  expect(found).toEqual(Array(5).fill(expect.stringMatching(/^… [\w &;.]+The <mark>Marmot<\/mark> sleeps\.$/)));
  expect(split.total).toBeLessThan(30_000);
});

test.each([
  ['creme', 'crème', '<mark>crème</mark>'],
  ['"house rule"', 'house *rule*', '<mark>house rule</mark>'],
  ['東京', '明日は東京に', '明日は<mark>東京</mark>に'],
  ['marmot', `[a](/marmot) ${filler(9_000)} marmot`, ' <mark>marmot</mark> '],
])('%s is shown from the middle of a long post', async (query, words, marked) => {
  await seedPost(undefined, { body: `${filler(20_000)}${words} ${filler(20_000)}` });
  const [snippet] = await snippets(query);
  expect(snippet).toContain(marked);
  expect(snippet).toMatch(/^… .*…$/);
  expect(snippet).not.toMatch(/href|&amp;amp/);
});

test('posts that match only by their title show their beginning, after a bounded search', async () => {
  for (let index = 0; index < 5; index++) await seedPost(undefined, { title: 'Marmot', body: 'word '.repeat(40_000) });
  let found;
  const split = await charactersSplitBy(async () => (found = await snippets('marmot')));
  expect(found).toEqual(Array(5).fill(expect.stringMatching(/^word word.*…$/)));
  expect(split.total).toBeLessThan(350_000);
});

test('a comment gets at most a hundred marks', async () => {
  expect(highlightHtml(`<p>${'a '.repeat(70)}</p>`.repeat(3), await readQuery('a')).match(/<mark>/g)).toHaveLength(100);
});

/** The characters in the strings that `work` calls this method on. */
async function charactersThrough(method: string, work: () => unknown) {
  return (
    await tally((add) =>
      watching(
        String.prototype,
        method,
        ({ length }) => add(length),
        async () => work(),
      ),
    )
  ).total;
}

test('an excerpt reads only the beginning of a long text, however much of that is markup', async () => {
  const html = `<p><a href="https://example.com/${'x'.repeat(3_000)}">one</a> ${'two &amp; three '.repeat(30_000)}</p>`;
  expect(excerpt(html, 17)).toBe('one two & three…');
  expect(await charactersThrough('replace', () => excerpt(html, 17))).toBeLessThan(50_000);
});

test('turning many paragraphs into Markdown takes work in proportion to them', async () => {
  const html = `<blockquote>${'<p>one</p> '.repeat(5_000)}</blockquote>`;
  expect(htmlToMarkdown(html)).toBe(Array(5_000).fill('> one').join('\n> \n'));
  expect(await charactersThrough('trimEnd', () => htmlToMarkdown(html))).toBeLessThan(5_000 * 500);
});
