import { expect, test } from 'vitest';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { inLanguage } from '../core/language/scope';
import { PSEUDO_LANGUAGE } from '../core/language/pseudo';
import { loadAllComments } from '../moderation/review';
import { createPost } from '../posts/write';
import { openThread } from '../thread/open';
import { parseThreadOptions } from '../thread/options';
import { readableTexts } from '../thread/texts';
import { readQuery } from './query';
import { search } from './search';
import { STEMMED_LANGUAGES } from '../text/words/stemmers';

withEmptySite();

async function seed(...bodies: string[]) {
  const [post, ids] = [await seedPost(), [] as number[]];
  for (const body of bodies) ids.push(await seedComment(post, null, 'A', body));
  return { post, ids };
}

/** The snippets, with brackets for marks. */
const found = async (query: string, page = 1) =>
  (await search(query, page)).items.map(({ snippetHtml }) => snippetHtml.replace(/<mark>(.*?)<\/mark>/g, '[$1]'));

test.each([
  ['C++', ['I like [C++].', '[c++]17 is out', '[Ｃ＋＋]の本']],
  ['c#', ['[C#] or F#']],
  ['C', ['Take vitamin [C]', 'See [c]#top']],
  ['"like C++"', ['I [like C++].']],
  ['notepad', ['[Notepad]++']],
])('%s finds only its own', async (query, snippets) => {
  await seed('Take vitamin C', 'I like C++.', 'C# or F#', 'c++17 is out', 'Ｃ＋＋の本', 'See c#top', 'Notepad++');
  expect((await found(query)).sort()).toEqual(snippets.sort());
});

test.each([
  ['lantern', 'Paper lanterns', 'Paper [lanterns]'],
  ['lanterns', 'A lantern', 'A [lantern]'],
  ['lantern*', 'Paper lanterns', 'Paper [lanterns]'],
  ['lan*', 'A LAN, a Lantern, a plan', 'A [LAN], a [Lantern], a plan'],
  ['crè*', 'Creme', '[Creme]'],
  ['кни*', 'Книжка', '[Книжка]'],
  ['paper-lan*', 'paper lanterns, no lanterns', '[paper lanterns], no lanterns'],
  ['house rule', 'House rules', '[House] [rules]'],
  ['email', 'Send an e-mail', 'Send an [e-mail]'],
  ['email', 'Two e‑mails', 'Two [e‑mails]'],
  ['email*', 'Send an e-mail', 'Send an [e-mail]'],
  ['e-mail', 'Two emails', 'Two [emails]'],
  ['mail', 'Send an e-mail', 'Send an e-[mail]'],
  ['جميل', 'هذا جمـــيل', 'هذا [جمـــيل]'],
  ['جمـيل', 'هذا جَمِيل', 'هذا [جَمِيل]'],
  ['كتاب', 'این کتاب است', 'این [کتاب] است'],
  ['"کتاب"', 'هذا كتاب', 'هذا [كتاب]'],
  ['میروم', 'من می\u200cروم', 'من [می\u200cروم]'],
  ['1402', 'سال ۱۴۰۲', 'سال [۱۴۰۲]'],
])('%s finds and marks %j', async (query, body, snippet) => {
  await seed(body, 'A latent house, with paper and a male e');
  expect(await found(query)).toEqual([snippet]);
});

const FORMS = [
  ['ar', 'كتاب', 'بالكتاب'],
  ['bg', 'книга', 'книгите'],
  ['da', 'hunden', 'hundene'],
  ['de', 'Haus', 'Häusern'],
  ['el', 'δρόμος', 'δρόμοι'],
  ['en', 'story', 'stories'],
  ['es', 'canción', 'canciones'],
  ['fi', 'talot', 'talossa'],
  ['fr', 'cheval', 'chevaux'],
  ['ga', 'bád', 'mbád'],
  ['hi', 'किताब', 'किताबें'],
  ['hu', 'házak', 'házban'],
  ['id', 'baca', 'membaca'],
  ['it', 'gatto', 'gatti'],
  ['lt', 'namas', 'namai'],
  ['nb', 'hund', 'hunden'],
  ['ne', 'किताब', 'किताबहरू'],
  ['nl', 'boek', 'boeken'],
  ['no', 'hund', 'hunden'],
  ['pt-BR', 'informação', 'informações'],
  ['ro', 'lup', 'lupul'],
  ['ru', 'красный', 'красная'],
  ['sr', 'knjiga', 'књиге'],
  ['sv', 'hund', 'hundarna'],
  ['tr', 'kitap', 'kitaplar'],
  ['uk', 'книга', 'книгами'],
];

test('every language with a stemmer has an example', () => {
  expect(FORMS.map(([language]) => language.slice(0, 2))).toEqual(STEMMED_LANGUAGES);
});

test.each(FORMS)('on a site in %s, %s and %s find each other, but not in quotes', async (language, one, other) => {
  await setSettings({ language });
  await seed(one, other, 'Nothing');
  expect(await found(one)).toEqual([`[${one}]`, `[${other}]`]);
  expect(await found(other)).toEqual([`[${other}]`, `[${one}]`]);
  expect(await found(`"${one}"`)).toEqual([`[${one}]`]);
});

test.each(['auto', 'en', 'ru', 'ar', 'ja', 'zh-Hans', 'no such code'])(
  'with the language %s, a word is stemmed by its script',
  async (language) => {
    await setSettings({ language });
    await seed('東京のlanterns, книгами, الكتاب');
    expect(await found('lantern книга كتاب 東京')).toEqual(['[東京]の[lanterns], [книгами], [الكتاب]']);
  },
);

test('a language without a stemmer does not borrow the English one, and still has prefixes and hyphens', async () => {
  await setSettings({ language: 'pl' });
  await seed('lanterns e-mail');
  expect([await found('lantern'), await found('lantern* email')]).toEqual([[], ['[lanterns] [e-mail]']]);
});

test.each(['"house rule"', '„house rule“', '« house rule »', '"house rul*"', '"email"', '"lantern"'])(
  '%s stays exact',
  async (query) => {
    await seed('House rules for e-mail and lanterns');
    expect(await found(query)).toEqual([]);
  },
);

test('exact matches come first, even before posts, and each match is on one page', async () => {
  const exact = `A lantern ${'among many other words '.repeat(5)}`.trim();
  await seed(...Array(20).fill(exact), ...Array(10).fill('Lanterns lanterns'));
  const post = await seedPost(undefined, { title: 'Lanterns', body: 'Of paper' });
  for (const query of ['lantern', 'lantern*']) {
    const items = [...(await search(query, 1)).items, ...(await search(query, 2)).items];
    expect(items.findLastIndex(({ snippetHtml }) => snippetHtml.includes('among'))).toBe(19);
    expect(items[20]).toMatchObject({ postId: post, commentId: null, titleHtml: '<mark>Lanterns</mark>' });
    expect([items.length, new Set(items.map(({ commentId }) => commentId)).size]).toEqual([31, 31]);
  }
});

test('a post and a comment with the same id are told apart, whichever is the exact match', async () => {
  const post = await seedPost(undefined, { body: 'A lantern' });
  expect(await seedComment(post, null, 'A', 'Two lanterns')).toBe(post);
  expect(await found('lantern')).toEqual(['A [lantern]', 'Two [lanterns]']);
  expect(await found('lanterns')).toEqual(['Two [lanterns]', 'A [lantern]']);
});

test('a prefix needs three letters, and a query has at most three prefixes', async () => {
  await seed('lanterns of paper hang outside', 'la');
  expect(await found('la*')).toEqual(['[la]']);
  expect(await found('lan* pap* han*')).toHaveLength(1);
  expect(await found('lan* pap* han* out*')).toEqual([]);
  expect(await found('lan* pap* han* outside*')).toHaveLength(1);
  expect((await readQuery('lan* '.repeat(40))).terms).toHaveLength(1);
});

test.each([
  ['lantern', 'lanterns'],
  ['lanterns', 'lantern'],
  ['lant*', 'lanterns'],
  ['email', 'e-mail'],
  ['C++', 'C++'],
])('%s is shown from far into a long post', async (query, word) => {
  await seedPost(undefined, { body: `${'Some other words. '.repeat(5_000)}${word} at last` });
  expect(await found(query)).toEqual([expect.stringContaining(`[${word}] at last`)]);
});

test('the thread’s filter and the moderators’ list follow the same rules', async () => {
  const { post, ids } = await seed('Paper lanterns by e-mail', 'A lantern', 'Vitamin C');
  const thread = await openThread(null, post, parseThreadOptions({ q: 'lantern email pap*' }));
  expect([...(await readableTexts(thread, new Set(ids))).values()].map(({ html }) => html.trim())).toEqual([
    '<p><mark>Paper</mark> <mark>lanterns</mark> by <mark>e-mail</mark></p>',
    '<p>A lantern</p>',
    '<p>Vitamin C</p>',
  ]);
  const moderator = await addMember('Mo', 'moderator');
  const listed = async (words: string) => ok(await loadAllComments(moderator, { words }, 1)).items.length;
  expect([await listed('lanterns'), await listed('"lanterns"'), await listed('C++')]).toEqual([2, 1, 0]);
});

test('what members write is found by its forms at once', async () => {
  await setSettings({ language: 'fr' });
  const ann = await addMember('Ann');
  const postId = ok(await createPost(ann, { title: 'Les chevaux', body: 'Très aimés' }));
  ok(await postComment(ann, { postId, body: 'Des chevaux aimés' }));
  expect(await found('cheval aimer')).toEqual(['Très [aimés]', 'Des [chevaux] [aimés]']);
});

test('the placeholder for a hidden title is translated', async () => {
  await seedComment(await seedPost(undefined, { textRemovedAt: 1 }), null, 'A', 'fern');
  const title = async () => (await search('fern', 1)).items[0].titleHtml;
  expect(await title()).toBe('[deleted]');
  expect(await inLanguage(PSEUDO_LANGUAGE, title)).not.toContain('deleted');
});
