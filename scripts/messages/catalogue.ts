// Writes the gettext files in locales/, and says what is wrong with one.
import { TYPE } from '@formatjs/icu-messageformat-parser';
import { po, type GetTextTranslations } from 'gettext-parser';
import { translationsIn } from '@/lib/core/language/catalogues';
import { elementsOf, mismatchOf } from '@/lib/core/language/placeholders';
import type { Message } from './extract';

type Messages = Map<string, Message>;

/**
 * A language's file with exactly the source's messages. Its translations, notes and header stay. Without a language it
 * is the template, which also names the files that use each message.
 */
export function catalogueOf(messages: Messages, language?: string, earlier?: string): string {
  const before = earlier === undefined ? undefined : po.parse(earlier);
  const header = before?.translations['']?.[''] ?? { msgid: '', msgstr: [''] };
  const translations: GetTextTranslations['translations'] = { '': { '': header } };
  for (const { text, context, files } of messages.values()) {
    const { msgstr = [''], comments } = before?.translations[context ?? '']?.[text] ?? {};
    const flags = [comments?.flag?.includes('fuzzy') && 'fuzzy', /[{<]/.test(text) && 'icu-message-format'];
    const reference = language ? undefined : files.join('\n');
    (translations[context ?? ''] ??= {})[text] = {
      msgctxt: context,
      msgid: text,
      msgstr,
      comments: { translator: comments?.translator, reference, flag: flags.filter(Boolean).join(', ') },
    };
  }
  const headers = {
    'Project-Id-Version': 'Thicket',
    ...before?.headers,
    // gettext writes pt-BR as pt_BR.
    ...(language && { Language: language.replaceAll('-', '_') }),
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
  };
  return po.compile({ charset: 'utf-8', headers, translations }, { foldLength: 0 }).toString();
}

/** Messages that are missing, left over, or translated in a way that cannot work. */
export function faultsOf(messages: Messages, language: string, catalogue: string): string[] {
  const translations = translationsIn(catalogue);
  const faults = [...translations.keys()].filter((key) => !messages.has(key)).map((key) => `“${key}”: nothing uses it`);
  for (const [key, { text }] of messages) {
    const translation = translations.get(key);
    const fault = translation
      ? (mismatchOf(text, translation) ?? missingBranch(text, translation, language))
      : 'it is not translated';
    if (fault) faults.push(`“${text}”: ${fault}`);
  }
  return faults;
}

/** The plural forms that the numbers of a site take. French and Spanish have one more for whole millions. */
function pluralFormsOf(language: string): string[] {
  const rules = new Intl.PluralRules(language);
  return [...new Set(Array.from({ length: 200 }, (_, number) => rules.select(number)))];
}

/** Without a branch for each plural form and each case of a select, a message is wrong for some values. */
function missingBranch(message: string, translation: string, language: string): string | undefined {
  for (const element of elementsOf(translation)) {
    if (element.type !== TYPE.plural && element.type !== TYPE.select) continue;
    const original = elementsOf(message).find((other) => other.type === TYPE.select && other.value === element.value);
    const wanted = original?.type === TYPE.select ? Object.keys(original.options) : pluralFormsOf(language);
    const missing = wanted.find((name) => !(name in element.options));
    if (missing) return `{${element.value}} has no branch “${missing}”`;
  }
  return undefined;
}
