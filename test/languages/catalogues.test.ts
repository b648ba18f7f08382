// The catalogues against the source, and the checks that hold them to it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { catalogueFile, languages, localesFolder } from '@/lib/core/language/catalogues';
import { catalogueOf, faultsOf } from '@/scripts/messages/catalogue';
import { extractMessages } from '@/scripts/messages/extract';

const { messages, faults } = extractMessages();

test('every call of `t` and `rich` has a literal message and the values that it takes', () => {
  expect(faults).toEqual([]);
  expect(messages.size).toBeGreaterThan(1_000);
});

test('the template is what `npm run messages` would write', () => {
  expect(readFileSync(join(localesFolder(), 'messages.pot'), 'utf8')).toBe(catalogueOf(messages));
});

test('the eight languages are on offer', () => {
  expect(languages()).toEqual(expect.arrayContaining(['ar', 'de', 'es', 'fr', 'ja', 'pt-BR', 'ru', 'zh-Hans']));
});

test.each(languages().slice(1))('%s has every message, with its placeholders and plural forms', (language) => {
  expect(faultsOf(messages, language, readFileSync(catalogueFile(language), 'utf8'))).toEqual([]);
});

describe('the check of a catalogue', () => {
  const MESSAGE = '{name} has <a>{count, plural, one {# reply} other {# replies}}</a>';
  const sample = extractMessages([['a.tsx', `() => rich('${MESSAGE}', { name, count, a })`]]).messages;
  const catalogue = (translation: string, flag = '') => `${flag}\nmsgid "${MESSAGE}"\nmsgstr "${translation}"\n`;
  const WHOLE = '{name}: <a>{count, plural, one {# а} few {# б} many {# в} other {# г}}</a>';

  test('passes a whole translation', () => {
    expect(faultsOf(sample, 'ru', catalogue(WHOLE))).toEqual([]);
  });

  test.each([
    ['a missing message', '', 'not translated'],
    ['a renamed placeholder', WHOLE.replace('{name}', '{имя}'), 'must be <a> {count} {name}'],
    ['a dropped placeholder', WHOLE.replace('{name}', ''), 'must be <a> {count} {name}'],
    ['a dropped tag', WHOLE.replace(/<\/?a>/g, ''), 'must be <a> {count} {name}'],
    ['a placeholder of another type', WHOLE.replace('{name}', '{name, date}'), '{name} is text'],
    ['a missing plural form', WHOLE.replace('few {# б}', ''), 'no branch “few”'],
    ['broken syntax', WHOLE.replace('{name}', '{name'), 'not valid ICU'],
  ])('fails on %s', (_, translation, message) => {
    expect(faultsOf(sample, 'ru', catalogue(translation))).toEqual([expect.stringContaining(message)]);
  });

  test('fails on a fuzzy translation, and on one that nothing uses', () => {
    expect(faultsOf(sample, 'ru', catalogue(WHOLE, '#, fuzzy'))).toEqual([expect.stringContaining('not translated')]);
    expect(faultsOf(sample, 'ru', `${catalogue(WHOLE)}\nmsgid "Gone"\nmsgstr "Нет"`)).toEqual([
      '“Gone”: nothing uses it',
    ]);
  });
});

test.each([
  ['() => t(text)', 'not a literal'],
  ['const title = t("Posts")', 'outside of a function'],
  ['() => t("Hello {name}")', 'the values are none, and the message takes name'],
  ['() => t("Hello {name}", { user })', 'the values are user, and the message takes name'],
  ['() => t("Hello <b>you</b>", { b })', 'needs `rich`'],
])('extraction refuses %s', (code, message) => {
  expect(extractMessages([['a.tsx', code]]).faults).toEqual([expect.stringContaining(message)]);
});

test('bringing a catalogue up to date keeps its header, translations and notes, and drops what nothing uses', () => {
  const now = extractMessages([['a.tsx', `() => [t('Reply', { $context: 'verb' }), t('New')]`]]).messages;
  const earlier = `# A glossary\nmsgid ""\nmsgstr "Language: de\\n"\n\n# A note\nmsgctxt "verb"\nmsgid "Reply"\nmsgstr "Antworten"\n\nmsgid "Gone"\nmsgstr "Weg"\n`;
  const updated = catalogueOf(now, 'de', earlier);
  expect(updated).toMatch(/^# A glossary\n/);
  expect(updated).toContain('# A note\nmsgctxt "verb"\nmsgid "Reply"\nmsgstr "Antworten"');
  expect(updated).toContain('msgid "New"\nmsgstr ""');
  expect(updated).not.toContain('Gone');
});
