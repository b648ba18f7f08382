// Loads the translations: one gettext file per language in locales/, named by its BCP 47 code. Each is read on first
// use.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GetTextTranslation, GetTextTranslations } from 'gettext-parser';
import { packageRoot } from '@/db/engine/package-root';
import { lazyPackage } from '../runtime/lazy-package';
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

/** Whether the name is a BCP 47 code. `Intl` throws on any other, such as `pt_BR`. */
function isWellNamed(code: string): boolean {
  try {
    return Intl.getCanonicalLocales(code).length === 1;
  } catch {
    logger.warn({ file: `${code}.po` }, 'a catalogue is ignored, because its name is not a BCP 47 code such as pt-BR');
    return false;
  }
}

/** The available languages, English first. */
export function languages(): string[] {
  return perProcess('languages', () => {
    const codes = readdirSync(localesFolder()).flatMap((file) => /^(.+)\.po$/.exec(file)?.[1] ?? []);
    return [...new Set([ENGLISH, ...codes.filter(isWellNamed).sort()])];
  });
}

/** Also accepts the pseudo-language, which no menu lists. */
export function isLanguage(code: unknown): code is string {
  return code === PSEUDO_LANGUAGE || languages().includes(code as string);
}

const gettext = lazyPackage<typeof import('gettext-parser')>('gettext-parser');

/** A gettext file's entries, without its header. */
function entriesIn(file: GetTextTranslations): GetTextTranslation[] {
  return Object.values(file.translations).flatMap((entries) => Object.values(entries).filter(({ msgid }) => msgid));
}

/** A language's translations by their keys. As in gettext, one that is marked as fuzzy does not count. */
export function translationsIn(source: Buffer | string): Map<string, string> {
  const done = entriesIn(gettext().po.parse(source)).filter(
    ({ msgstr, comments }) => msgstr[0] && !comments?.flag?.includes('fuzzy'),
  );
  return new Map(done.map(({ msgid, msgctxt, msgstr: [text = ''] }) => [keyOf(msgid, msgctxt), text]));
}

/** Logs and ignores a translation that is invalid or lacks a placeholder. */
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

/** If the file cannot be read, the language falls back to English. */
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

/** Falls back to English if the language has no catalogue, for example because its file was removed. */
export function translatorFor(language: string): Translator {
  return language !== ENGLISH && isLanguage(language) ? translatorIn(language) : scope.english;
}
