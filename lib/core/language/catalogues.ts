// The translations: one gettext file for each language in locales/, named by its BCP 47 code. A file is read when its
// language is first spoken.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { po, type GetTextTranslation, type GetTextTranslations } from 'gettext-parser';
import { packageRoot } from '@/db/engine/package-root';
import { logger } from '../runtime/logger';
import { memoized } from '../runtime/memoized';
import { perProcess } from '../runtime/per-process';
import { mismatchOf } from './placeholders';
import { PSEUDO_LANGUAGE, pseudoTranslator } from './pseudo';
import { ENGLISH, scope } from './translate';
import { keyOf, Translator } from './translator';

export function localesFolder(): string {
  return join(/* turbopackIgnore: true */ packageRoot(), 'locales');
}

/** `Intl` would throw on any other name, such as `pt_BR`. */
function isWellNamed(code: string): boolean {
  try {
    return Intl.getCanonicalLocales(code).length === 1;
  } catch {
    logger.warn(
      { file: `${code}.po` },
      'a catalogue is passed over, because its name is not a BCP 47 code such as pt-BR',
    );
    return false;
  }
}

/** The languages on offer, English first. */
export function languages(): string[] {
  return perProcess('languages', () => {
    const codes = readdirSync(localesFolder()).flatMap((file) => /^(.+)\.po$/.exec(file)?.[1] ?? []);
    return [...new Set([ENGLISH, ...codes.filter(isWellNamed).sort()])];
  });
}

/** The pseudo-language can be spoken, but is not on offer. */
export function isLanguage(code: unknown): code is string {
  return code === PSEUDO_LANGUAGE || languages().includes(code as string);
}

/** A gettext file's entries, without its header. */
function entriesIn(file: GetTextTranslations): GetTextTranslation[] {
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

/** A file that cannot be read leaves its language in English. */
function readTranslations(language: string): Map<string, string> {
  try {
    return translationsIn(readFileSync(catalogueFile(language)));
  } catch (error) {
    logger.error({ err: error, language }, 'a catalogue cannot be read');
    return new Map();
  }
}

const translatorIn = perProcess('translators', () =>
  memoized((language: string) =>
    language === PSEUDO_LANGUAGE ? pseudoTranslator() : translatorOf(language, readTranslations(language)),
  ),
);

/** It is English for a language that has no catalogue, as when a file has been removed since it was chosen. */
export function translatorFor(language: string): Translator {
  return language !== ENGLISH && isLanguage(language) ? translatorIn(language) : scope.english;
}
