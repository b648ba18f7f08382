// Turns what someone typed into the terms that the index is asked for.
import { reader } from '@/db/engine/connection';
import { MIN_PREFIX_LENGTH, type Pattern, type Term } from '@/db/engine/engine';
import { readIndexing } from '@/db/queries/site/indexing';
import { MAX_QUERY_LENGTH } from '../core/limits';
import { formKey } from '../text/words/entries';
import { exactKey } from '../text/words/fold';
import { stemmerFor, stemmingFor, type Stem } from '../text/words/stemmers';
import { foldedWords, wordsOf, type Word } from '../text/words/words';

/** A prefix costs as much as all the words that it stands for. Any further ones count as whole words. */
const MAX_PREFIXES = 3;
const PREFIX = new RegExp(`^[\\p{L}\\p{N}\\p{M}]{${MIN_PREFIX_LENGTH},}$`, 'u');

export interface Query {
  terms: Term[];
  /** For finding the terms in a text. */
  stemOf: Stem;
}

export const NO_QUERY: Query = { terms: [], stemOf: exactKey };

/** Each is a word, several words with signs between them, or a phrase in double quotes. */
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
    // An entry that an earlier release made has "C" for `C++`, and has no other spelling of an Arabic word.
    if (hasPlainWords) others.push({ words: foldedWords(part) });
    return { exact, others: distinct(others, exact) };
  });
  return { terms, stemOf };
}

/** One word, or two with a hyphen between them. Any longer run is a phrase, and has no other forms. */
function asOneWord([first, second, third]: Word[]): string | undefined {
  return third || second?.isJoined === false ? undefined : `${first?.spelling}${second?.spelling ?? ''}`;
}

/** The stem is looked for as a word too, because the index holds no form for a word that is its own stem. */
function formsOf(words: Word[], stemOf: Stem): Pattern[] {
  const word = asOneWord(words);
  if (word === undefined) return [];
  return [exactKey(word), stemOf(word), formKey(stemOf(word))].map((key) => ({ words: [key] }));
}

/** The prefix is looked for as a form too, so that `email*` finds "e-mail". */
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
