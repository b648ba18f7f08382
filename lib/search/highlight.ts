import { decodeHTML, escapeUTF8 } from 'entities';
import { patternsOf, type Pattern } from '@/db/engine';
import { formKey } from './entries';
import { exactKey } from './fold';
import type { Query } from './query';
import { wordsOf } from './words';

/** More highlights than this do not help the reader, and make the page larger. */
const MOST_MARKS = 100;

function isAt(keys: string[], first: number, { words, isPrefix }: Pattern): boolean {
  const fits = (word: string, offset: number): boolean | undefined =>
    isPrefix && offset === words.length - 1 ? keys[first + offset]?.startsWith(word) : keys[first + offset] === word;
  // The last word is checked first, because most mismatches are at either end.
  return Boolean(fits(words.at(-1) ?? '', words.length - 1)) && words.every(fits);
}

/** Where the terms occur, in order and without overlaps. It finds what the index finds in the text's entry. */
export function occurrences(text: string, { terms, stemOf }: Query): [start: number, end: number][] {
  const words = [...wordsOf(text)];
  const keys = words.map(({ spelling }) => exactKey(spelling));
  const patterns = terms.flatMap(patternsOf);
  const wanted = new Set(terms.flatMap(({ others }) => others.flatMap((pattern) => pattern.words)));
  const isForm = (spelling: string): boolean => wanted.size > 0 && wanted.has(formKey(stemOf(spelling)));
  const found: [number, number][] = [];
  words.forEach(({ spelling, start }, first) => {
    const next = words[first + 1];
    let length = next?.isJoined && isForm(spelling + next.spelling) ? 2 : Number(isForm(spelling));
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
  let marksLeft = MOST_MARKS;
  return html.replace(/(?<=^|>)[^<]+/g, (part) => {
    if (marksLeft === 0) return part;
    const text = decodeHTML(part);
    const marks = occurrences(text, query).slice(0, marksLeft);
    marksLeft -= marks.length;
    return marks.length > 0 ? withMarks(text, marks) : part;
  });
}
