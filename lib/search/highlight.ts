import { decodeHTML, escapeUTF8 } from 'entities';
import type { Phrases } from '@/db/engine';
import { wordsOf } from './words';

/** More highlights than this do not help the reader, and make the page larger. */
const MOST_MARKS = 100;

/** Where the phrases occur, in order and without overlaps. */
export function occurrences(text: string, phrases: Phrases): [start: number, end: number][] {
  const words = wordsOf(text);
  const found: [number, number][] = [];
  words.forEach(({ folded, start }, first) => {
    for (const phrase of phrases) {
      if (phrase[0] !== folded) continue;
      // The last word is checked first, because most mismatches are at either end.
      const final = words[first + phrase.length - 1];
      if (!final || final.folded !== phrase.at(-1)) continue;
      if (!phrase.every((word, offset) => words[first + offset]?.folded === word)) continue;
      const { end } = final;
      const last = found.at(-1);
      if (last && last[1] >= start) last[1] = Math.max(last[1], end);
      else found.push([start, end]);
    }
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

/** Turns a short plain text into HTML with the phrases marked. */
export function highlightText(text: string, phrases: Phrases): string {
  return withMarks(text, occurrences(text, phrases));
}

/** Marks the first occurrences of the phrases in stored HTML, between its tags. */
export function highlightHtml(html: string, phrases: Phrases): string {
  let marksLeft = MOST_MARKS;
  return html.replace(/(?<=^|>)[^<]+/g, (part) => {
    if (marksLeft === 0) return part;
    const text = decodeHTML(part);
    const marks = occurrences(text, phrases).slice(0, marksLeft);
    marksLeft -= marks.length;
    return marks.length > 0 ? withMarks(text, marks) : part;
  });
}
