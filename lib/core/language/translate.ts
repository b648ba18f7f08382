// All text for users goes through `t`. Client components use it too, so this file imports nothing from Node.
import { perProcess } from '../runtime/per-process';
import { Translator, type Values } from './translator';

export const ENGLISH = 'en';

/** scope.ts sets `current`. Outside `inLanguage`, everything is in English. */
export const scope = perProcess('language scope', () => ({
  english: new Translator(ENGLISH),
  current: (): Translator | undefined => undefined,
}));

export function translator(): Translator {
  return scope.current() ?? scope.english;
}

/** The BCP 47 code of the current language. */
export function currentLanguage(): string {
  return translator().language;
}

/**
 * Translates an ICU message into the current language. The English message is its own key, so it must be a literal.
 * Call it when the text is needed: at the top of a module it would stay in English.
 */
export function t(message: string, values?: Values<string | number>): string {
  return translator().format(message, values) as string;
}
