// The translations: one gettext file for each language in locales/, named by its BCP 47 code. A file is read when its
// language is first spoken.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { po, type GetTextTranslation, type GetTextTranslations } from 'gettext-parser';
import { packageRoot } from '@/db/package-root';
import { logger } from '../logger';
import { perProcess } from '../per-process';
import { mismatchOf } from './placeholders';
import { PSEUDO_LANGUAGE, pseudoTranslator } from './pseudo';
import { ENGLISH, scope } from './translate';
import { keyOf, Translator } from './translator';

export function localesFolder(): string {
  return join(/* turbopackIgnore: true */ packageRoot(), 'locales');
}

/** The languages on offer, English first. */
export function languages(): string[] {
  return perProcess('languages', () => {
    const files = readdirSync(localesFolder()).filter((file) => file.endsWith('.po'));
    return [ENGLISH, ...files.map((file) => file.slice(0, -'.po'.length)).sort()];
  });
}

/** The pseudo-language can be spoken, but is not on offer. */
export function isLanguage(code: unknown): code is string {
  return code === PSEUDO_LANGUAGE || languages().includes(code as string);
}

/** A gettext file's entries, without its header. */
export function entriesIn(file: GetTextTranslations): GetTextTranslation[] {
  return Object.values(file.translations).flatMap((entries) => Object.values(entries).filter(({ msgid }) => msgid));
}

/** A language's translations by their keys. As in gettext, one that is marked as fuzzy does not count. */
export function translationsIn(source: Buffer | string): Map<string, string> {
  const done = entriesIn(po.parse(source)).filter(
    ({ msgstr, comments }) => msgstr[0] && !comments?.flag?.includes('fuzzy'),
  );
  return new Map(done.map(({ msgid, msgctxt, msgstr: [text = ''] }) => [keyOf(msgid, msgctxt), text]));
}

/** A translation that would fail, or leave something out, is logged and passed over. */
export function translatorOf(language: string, translations: Map<string, string>): Translator {
  return new Translator(language, (key, message) => {
    const translation = translations.get(key);
    const fault = translation && mismatchOf(message, translation);
    if (fault) logger.warn({ language, message, fault }, 'a translation cannot be used');
    return fault ? undefined : translation;
  });
}

export function catalogueFile(language: string): string {
  return join(/* turbopackIgnore: true */ localesFolder(), `${language}.po`);
}

const translators = perProcess('translators', () => new Map<string, Translator>());

/** It is English for a language that has no catalogue, as when a file has been removed since it was chosen. */
export function translatorFor(language: string): Translator {
  if (language === ENGLISH || !isLanguage(language)) return scope.english;
  let found = translators.get(language);
  if (!found) {
    found =
      language === PSEUDO_LANGUAGE
        ? pseudoTranslator()
        : translatorOf(language, translationsIn(readFileSync(catalogueFile(language))));
    translators.set(language, found);
  }
  return found;
}
