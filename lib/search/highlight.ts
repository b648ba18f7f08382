import { decodeHTML, escapeUTF8 } from 'entities';
import type { Phrases } from '@/db/engine';
import { plainText } from '../markdown/plain-text';
import { wordsOf } from './words';

const SNIPPET_LENGTH = 240;
const SNIPPET_LEAD = 60;

/** Where the phrases occur, in order and without overlaps. */
export function occurrences(text: string, phrases: Phrases): [start: number, end: number][] {
  const words = wordsOf(text);
  const found: [number, number][] = [];
  words.forEach(({ start }, first) => {
    for (const phrase of phrases) {
      const end = words[first + phrase.length - 1]?.end;
      if (end === undefined || !phrase.every((word, offset) => words[first + offset]?.folded === word)) continue;
      const last = found.at(-1);
      if (last && last[1] >= start) last[1] = Math.max(last[1], end);
      else found.push([start, end]);
    }
  });
  return found;
}

/** Turns plain text into HTML with the phrases marked. */
export function highlightText(text: string, phrases: Phrases): string {
  let html = '';
  let done = 0;
  for (const [start, end] of occurrences(text, phrases)) {
    html += `${escapeUTF8(text.slice(done, start))}<mark>${escapeUTF8(text.slice(start, end))}</mark>`;
    done = end;
  }
  return html + escapeUTF8(text.slice(done));
}

/** Marks the phrases in stored HTML, between its tags. */
export function highlightHtml(html: string, phrases: Phrases): string {
  return html.replace(/<[^>]*>|[^<]+/g, (part) => (part[0] === '<' ? part : highlightText(decodeHTML(part), phrases)));
}

/** HTML for the passage around the first match. */
export function snippet(html: string, phrases: Phrases): string {
  const text = plainText(html);
  const match = occurrences(text, phrases)[0]?.[0] ?? 0;
  const lead = Math.max(0, match - SNIPPET_LEAD);
  const start = lead === 0 ? 0 : lead + text.slice(lead, match).indexOf(' ') + 1;
  const end = start + SNIPPET_LENGTH;
  const passage = text.slice(start, end).replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/gu, '');
  return `${start > 0 ? '… ' : ''}${highlightText(passage, phrases)}${end < text.length ? '…' : ''}`;
}
