import { decodeHTML, escapeUTF8 } from 'entities';
import { patternsOf, type Pattern } from '@/db/engine/engine';
import { memoized } from '../core/runtime/memoized';
import { formKey } from '../text/words/entries';
import { exactKey } from '../text/words/fold';
import type { Query } from './query';
import { wordsOf } from '../text/words/words';

/** More highlights than this do not help the reader, and make the page larger. */
const MAX_MARKS = 100;

function isAt(keys: string[], first: number, { words, isPrefix }: Pattern): boolean {
  const fits = (word: string, offset: number): boolean | undefined =>
    isPrefix && offset === words.length - 1 ? keys[first + offset]?.startsWith(word) : keys[first + offset] === word;
  // The last word is checked first, because most mismatches are at either end.
  return Boolean(fits(words.at(-1) ?? '', words.length - 1)) && words.every(fits);
}

/** How one spelling of a word relates to a query. */
interface Reading {
  key: string;
  isForm: boolean;
  /** The patterns that can start at this word. */
  patterns: Pattern[];
}

const readers = new WeakMap<Query, (spelling: string) => Reading>();

/** Memoised per query, because a page repeats its words many times. */
function readerFor(query: Query): (spelling: string) => Reading {
  const known = readers.get(query);
  if (known) return known;
  const patterns = query.terms.flatMap(patternsOf);
  const forms = new Set(query.terms.flatMap(({ others }) => others.flatMap(({ words }) => words)));
  const read = memoized((spelling: string): Reading => {
    const key = exactKey(spelling);
    const isForm = forms.size > 0 && forms.has(formKey(query.stemOf(spelling)));
    return { key, isForm, patterns: patterns.filter(({ words: [first = ''] }) => key.startsWith(first)) };
  });
  readers.set(query, read);
  return read;
}

/**
 * Returns the ranges where the terms occur, in order and without overlaps. It must match what the search index matches.
 */
export function occurrences(text: string, query: Query): [start: number, end: number][] {
  if (query.terms.length === 0) return [];
  const [words, read] = [[...wordsOf(text)], readerFor(query)];
  const keys = words.map(({ spelling }) => read(spelling).key);
  const found: [number, number][] = [];
  words.forEach(({ spelling, start }, first) => {
    const [{ isForm, patterns }, next] = [read(spelling), words[first + 1]];
    let length = next?.isJoined && read(spelling + next.spelling).isForm ? 2 : Number(isForm);
    for (const pattern of patterns) {
      if (pattern.words.length > length && isAt(keys, first, pattern)) length = pattern.words.length;
    }
    if (length === 0) return;
    const end = words[first + length - 1]?.end ?? start;
    const last = found.at(-1);
    if (last && last[1] >= start) last[1] = Math.max(last[1], end);
    else found.push([start, end]);
  });
  return found;
}

function withMarks(text: string, marks: [start: number, end: number][]): string {
  let html = '';
  let done = 0;
  for (const [start, end] of marks) {
    html += `${escapeUTF8(text.slice(done, start))}<mark>${escapeUTF8(text.slice(start, end))}</mark>`;
    done = end;
  }
  return html + escapeUTF8(text.slice(done));
}

/** Turns a short plain text into HTML with the terms marked. */
export function highlightText(text: string, query: Query): string {
  return withMarks(text, occurrences(text, query));
}

/** Marks the first occurrences of the terms in stored HTML, between its tags. */
export function highlightHtml(html: string, query: Query): string {
  let marksLeft = MAX_MARKS;
  return html.replace(/(?<=^|>)[^<]+/g, (part) => {
    if (marksLeft === 0) return part;
    const text = decodeHTML(part);
    const marks = occurrences(text, query).slice(0, marksLeft);
    marksLeft -= marks.length;
    return marks.length > 0 ? withMarks(text, marks) : part;
  });
}
