import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seedComment, seedPost } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { SEEDED } from '@/test/trees';
import { editComment } from '../comments/edit';
import { highlightHtml } from './highlight';
import { readQuery } from './query';
import { search } from './search';

withEmptySite();

const found = async (query: string, page = 1) =>
  (await search(query, page)).items.map(({ snippetHtml }) => snippetHtml);

test.each([
  ['CREME brulee', 'Une crème brûlée', 'Une <mark>crème</mark> <mark>brûlée</mark>'],
  ['straße', 'STRASSE', '<mark>STRASSE</mark>'],
  ['東京', '明日は東京に行きます', '明日は<mark>東京</mark>に行きます'],
  ['コーヒー', '毎朝ｺｰﾋｰを飲む', '毎朝<mark>ｺｰﾋｰ</mark>を飲む'],
  ['猫', '我的猫很可爱', '我的<mark>猫</mark>很可爱'],
  ['привет', 'ПРИВЕТ, мир', '<mark>ПРИВЕТ</mark>, мир'],
  ['"or not" AND', 'to be, or not, and `<b>`', 'to be, <mark>or not</mark>, <mark>and</mark> &lt;b&gt;'],
])('%j is found in %j', async (query, body, snippet) => {
  const post = await seedPost();
  await seedComment(post, null, 'A', body);
  await seedComment(post, null, 'A', '京都の東, not or and');
  expect(await found(query)).toEqual([snippet]);
});

test('no query causes an error', async () => {
  await seedComment(await seedPost(), null, 'A', 'near a b');
  const pieces = fc.constantFrom(
    '"',
    "'",
    '*',
    '(',
    ')',
    ':',
    '^',
    '-',
    '!',
    '&',
    '|',
    '\\',
    ' ',
    'NEAR',
    'OR',
    'a',
    '\0',
    '\ud800',
    '½',
    '\u0301',
    'ﷺ',
  );
  const queries = fc.array(pieces, { maxLength: 12 }).map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(queries, async (query) => (await found(query)).length <= 2),
    SEEDED,
  );
});

test('results are ranked and paged, follow edits, and leave out what is hidden', async () => {
  const [ann, post] = [await addMember('Ann'), await seedPost()];
  for (let index = 0; index < 26; index++)
    await seedComment(post, null, 'A', `fern among many other words, number ${index}`);
  const best = await seedComment(post, null, ann, 'fern fern');
  for (const status of ['pending', 'spam', 'deleted']) await seedComment(post, null, 'A', 'fern', { status });
  await seedComment(await seedPost(ann, { status: 'deleted' }), null, 'A', 'fern');
  expect((await search('fern', 1)).items[0].commentId).toBe(best);
  expect([(await found('fern')).length, (await found('fern', 2)).length]).toEqual([25, 2]);
  ok(await editComment(ann, best, { body: 'moss', revision: 0 }));
  expect([(await found('fern', 2)).length, await found('moss')]).toEqual([1, ['<mark>moss</mark>']]);
});

test('highlighting leaves tags, attributes and entities whole', async () => {
  expect(highlightHtml('<a href="/amp">amp &amp; lt &lt;</a>', await readQuery('amp a'))).toBe(
    '<a href="/amp"><mark>amp</mark> &amp; lt &lt;</a>',
  );
});
