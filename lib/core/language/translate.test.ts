import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../runtime/time';
import { translatorOf } from './catalogues';
import { acceptedLanguage, closestLanguage } from './choose';
import { ago, agoBriefly, byteSize, formatDateTime, formatList, formatNumber, nameOfLanguage } from './format';
import { inEnglish, inLanguage } from './scope';
import { currentLanguage, t } from './translate';

const COMMENTS = '{comments, plural, one {# comment} other {# comments}}';

test('each piece of work keeps its own language across waits, and the rest is English', async () => {
  const later = async (ms: number) => (await sleep(ms), t('Comments'));
  const said = [inLanguage('de', () => later(5)), inLanguage('ja', () => later(1)), later(3)];
  expect(await Promise.all(said)).toEqual(['Kommentare', 'コメント', 'Comments']);
  expect(inLanguage('de', () => inEnglish(currentLanguage))).toBe('en');
  expect(inLanguage('tlh', currentLanguage)).toBe('en');
});

test('plurals and their numbers follow the language', () => {
  const russian = [1, 2, 5, 21, 1406].map((count) => inLanguage('ru', () => t(COMMENTS, { comments: count })));
  expect(russian).toEqual([
    '1 комментарий',
    '2 комментария',
    '5 комментариев',
    '21 комментарий',
    '1\u00a0406 комментариев',
  ]);
  expect(t(COMMENTS, { comments: 1406 })).toBe('1,406 comments');
});

test('a message that is missing, or whose translation would fail, is in English with English plurals', () => {
  const translations = new Map([
    ['Hello {name}', 'Привет {имя}'],
    ['Bye {name}', 'Пока {name'],
    ['By {name}', '{name, date}'],
  ]);
  const russian = translatorOf('ru', translations);
  expect(russian.format(COMMENTS, { comments: 21 })).toBe('21 comments');
  expect([...translations.keys()].map((message) => russian.format(message, { name: 'Ann' }))).toEqual([
    'Hello Ann',
    'Bye Ann',
    'By Ann',
  ]);
});

test('a context gives one English word two translations', () => {
  const german = translatorOf(
    'de',
    new Map([
      ['Reply', 'Antwort'],
      ['verb\u0004Reply', 'Antworten'],
    ]),
  );
  expect([german.format('Reply'), german.format('Reply', { $context: 'verb' })]).toEqual(['Antwort', 'Antworten']);
});

test('a value stays text, whatever syntax it holds', () => {
  expect(t('Hello {name}', { name: "{count} <b>'#" })).toBe("Hello {count} <b>'#");
});

test('in a right-to-left language a name is isolated, and a link is left as it is', () => {
  const arabic = translatorOf('ar', new Map([['{name}: {url}', 'من {name}: {url}']]));
  expect(arabic.direction).toBe('rtl');
  expect(arabic.format('{name}: {url}', { name: 'Ann', url: 'https://example.com/' })).toBe(
    'من \u2068Ann\u2069: https://example.com/',
  );
});

test('times, numbers and lists are in the language', () => {
  const now = Date.now();
  const all = () => [
    ago(now - 5 * MINUTE, now),
    ago(now - 400 * DAY, now),
    formatNumber(12345),
    byteSize(1_234_000),
    formatList(['a', 'b', 'c']),
    formatDateTime(Date.UTC(2024, 2, 1, 10, 3)),
  ];
  expect(all()).toEqual(['5 minutes ago', '1 year ago', '12,345', '1.23 MB', 'a, b and c', 'Mar 1, 2024, 10:03 UTC']);
  expect(inLanguage('de', all).map((text) => text.replaceAll('\u00a0', ' '))).toEqual([
    'vor 5 Minuten',
    'vor 1 Jahr',
    '12.345',
    '1,23 MB',
    'a, b und c',
    '1. März 2024, 10:03 UTC',
  ]);
  expect(inLanguage('ar', () => formatList(['a', 'b']))).toBe('\u2068a\u2069 و\u2068b\u2069');
  expect(inLanguage('ja', () => agoBriefly(now - 3 * HOUR))).toBe('3 時間');
  expect([
    ago(now + HOUR, now),
    agoBriefly(now - 3 * HOUR),
    agoBriefly(now - 3 * MINUTE),
    agoBriefly(now - 95 * DAY),
  ]).toEqual(['just now', '3h', '3m', '3 mths']);
  expect(['de', 'pt-BR', 'zh-Hans'].map(nameOfLanguage)).toEqual(['Deutsch', 'Português (Brasil)', '简体中文']);
});

test.each([
  ['de-AT', 'de'],
  ['DE', 'de'],
  ['pt', 'pt-BR'],
  ['pt_PT', 'pt-BR'],
  ['zh-CN', 'zh-Hans'],
  ['zh', 'zh-Hans'],
  ['zh-TW', undefined],
  ['en-GB', 'en'],
  ['nl', undefined],
  ['../../etc', undefined],
  ['', undefined],
])('the language for the tag "%s" is %s', (tag, language) => {
  expect(closestLanguage(tag)).toBe(language);
});

test('of two variants, the tag’s own region wins', () => {
  expect(['pt-PT', 'pt'].map((tag) => closestLanguage(tag, ['pt-BR', 'pt-PT']))).toEqual(['pt-PT', 'pt-BR']);
});

test.each([
  ['fr-CH, fr;q=0.9, en;q=0.8', 'fr'],
  ['en;q=0.5, ja', 'ja'],
  ['nl, de;q=0.1', 'de'],
  ['de;q=0, nl', 'en'],
  ['*', 'en'],
  ['', 'en'],
  [';;;,q=,', 'en'],
])('Accept-Language "%s" gives %s', (header, language) => {
  expect(acceptedLanguage(header)).toBe(language);
});
