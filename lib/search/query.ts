// Parses a search query into terms for the index.
import { reader } from '@/db/engine/connection';
import { MIN_PREFIX_LENGTH, type Pattern, type Term } from '@/db/engine/engine';
import { readIndexing } from '@/db/queries/site/indexing';
import { MAX_QUERY_LENGTH } from '../core/limits';
import { formKey } from '../text/words/entries';
import { exactKey } from '../text/words/fold';
import { stemmerFor, stemmingFor, type Stem } from '../text/words/stemmers';
import { foldedWords, wordsOf, type Word } from '../text/words/words';

/** A prefix costs as much as searching for every word that it matches. Further prefixes are treated as whole words. */
const MAX_PREFIXES = 3;
const PREFIX = new RegExp(`^[\\p{L}\\p{N}\\p{M}]{${MIN_PREFIX_LENGTH},}$`, 'u');

export interface Query {
  terms: Term[];
  /** The stemmer, for finding the terms in a text. */
  stemOf: Stem;
}

export const NO_QUERY: Query = { terms: [], stemOf: exactKey };

/** Splits a query into parts: a word, words joined by punctuation, or a phrase in double quotes. */
function partsOf(typed: string): string[] {
  const parts = typed.slice(0, MAX_QUERY_LENGTH).match(/["“”„«»][^"“”„«»]+["“”„«»]|[^\s"“”„«»]+/g) ?? [];
  return [...new Set(parts)].filter((part) => !wordsOf(part).next().done);
}

export function hasWords(typed: string): boolean {
  return partsOf(typed).length > 0;
}

/** Text in double quotes is an exact phrase, and a word that ends in `*` is a prefix. Other words match in any form. */
export async function readQuery(typed: string): Promise<Query> {
  const parts = partsOf(typed);
  if (parts.length === 0) return NO_QUERY;
  const { language, states } = await readIndexing(reader());
  const stemOf = await stemmerFor(stemmingFor(language), [parts.join(' ').normalize('NFKC')]);
  const hasPlainWords = states.some((state) => state.hasPlainWords);
  let prefixesLeft = MAX_PREFIXES;

  const terms = parts.map((part): Term => {
    const words = [...wordsOf(part)];
    const exact = words.map(({ spelling }) => exactKey(spelling));
    const isPhrase = /^["“”„«»]/.test(part);
    const hasStar = !isPhrase && /^[*＊]/.test(part.slice(words.at(-1)?.end));
    const isPrefix = hasStar && PREFIX.test(exact.at(-1) ?? '') && prefixesLeft-- > 0;
    const others = isPhrase ? [] : isPrefix ? asPrefix(words, exact) : formsOf(words, stemOf);
    // Index entries from an earlier release have "C" for `C++`, and lack the alternative spellings of Arabic words.
    if (hasPlainWords) others.push({ words: foldedWords(part) });
    return { exact, others: distinct(others, exact) };
  });
  return { terms, stemOf };
}

/** Returns a single word, or two hyphenated words joined. Anything longer is a phrase, and has no other forms. */
function asOneWord([first, second, third]: Word[]): string | undefined {
  return third || second?.isJoined === false ? undefined : `${first?.spelling}${second?.spelling ?? ''}`;
}

/**
 * Also searches for the stem as a plain word, because the index has no separate form for a word that is its own stem.
 */
function formsOf(words: Word[], stemOf: Stem): Pattern[] {
  const word = asOneWord(words);
  if (word === undefined) return [];
  return [exactKey(word), stemOf(word), formKey(stemOf(word))].map((key) => ({ words: [key] }));
}

/** Also searches for the prefix as a word form, so that `email*` finds "e-mail". */
function asPrefix(words: Word[], exact: string[]): Pattern[] {
  const word = asOneWord(words);
  return [{ words: exact, isPrefix: true }, ...(word === undefined ? [] : [{ words: [formKey(exactKey(word))] }])];
}

function distinct(patterns: Pattern[], exact: string[]): Pattern[] {
  const byName = new Map(patterns.map((pattern) => [pattern.words.join(' ') + (pattern.isPrefix ? '*' : ''), pattern]));
  byName.delete(exact.join(' '));
  byName.delete('');
  return [...byName.values()];
}
