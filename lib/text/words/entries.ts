// Builds a text's search index entry: its exact words in order, for phrase search, followed by its distinct forms. A
// form is a stem that differs from its word, or the stem of a hyphenated pair.
import type { IndexRow } from '@/db/engine/engine';
import { eachInTurns } from '@/lib/core/runtime/turns';
import { exactKey } from './fold';
import { stemmerFor } from './stemmers';

/** Stemming an uncached word takes up to 10 µs. */
const WORDS_PER_TURN = 1_000;

/** Prefixes a form with a character that no exact word has, so phrase and prefix searches never match it. */
export function formKey(stem: string): string {
  return `·${stem}`;
}

/** Each row's `words` must come from `indexedWords`. */
export async function entriesOf(rows: IndexRow[], stemming: string): Promise<IndexRow[]> {
  const texts = rows.map(({ words }) => words);
  const stemOf = await stemmerFor(stemming, texts);
  const entries: IndexRow[] = [];
  for (const { id, words } of rows) {
    const [keys, stems] = [[] as string[], new Set<string>()];
    let before = '';
    const add = ([, hyphen, spelling = '']: RegExpMatchArray): void => {
      const [key, stem] = [exactKey(spelling), stemOf(spelling)];
      keys.push(key);
      if (stem !== key) stems.add(stem);
      if (hyphen) stems.add(stemOf(before + spelling));
      before = spelling;
    };
    await eachInTurns(words.matchAll(/(-?)([^ -]+)/g), add, WORDS_PER_TURN);
    entries.push({ id, words: keys.concat(Array.from(stems, formKey)).join(' ') });
  }
  return entries;
}
