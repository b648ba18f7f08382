// What the index holds for a text: its exact words in order, for phrases, and after them each of its other forms once.
// A form is a stem that differs from its word, or the stem of two words that a hyphen joins.
import type { IndexRow } from '@/db/engine/engine';
import { eachInTurns } from '@/lib/core/runtime/turns';
import { exactKey } from './fold';
import { stemmerFor } from './stemmers';

/** A word that no stemmer has seen yet takes up to 10 µs. */
const WORDS_PER_TURN = 1_000;

/** No exact word has this mark, so a phrase or a prefix never matches a form. */
export function formKey(stem: string): string {
  return `·${stem}`;
}

/** Each row comes with its `indexedWords`. */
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
