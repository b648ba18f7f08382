// Holds the current language for `t`. The server sets it for each request, and mail for each recipient. Commands use
// English.
import { AsyncLocalStorage } from 'node:async_hooks';
import { perProcess } from '../runtime/per-process';
import { translatorFor } from './catalogues';
import { ENGLISH, scope } from './translate';
import type { Translator } from './translator';

const store = perProcess('language store', () => new AsyncLocalStorage<Translator>());
scope.current = () => store.getStore();

/** Runs `work`, and all that it starts, in a language. */
export function inLanguage<Value>(language: string, work: () => Value): Value {
  return store.run(translatorFor(language), work);
}

/** For text that is stored or goes to a program, and so must not depend on who caused it. */
export function inEnglish<Value>(work: () => Value): Value {
  return inLanguage(ENGLISH, work);
}
