import { decodeHTML, escapeUTF8 } from 'entities';
import { t } from '@/lib/core/language/translate';
import { translatedHtml } from './translate-labels';

const INLINE_TAG = /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|kbd|q|s|samp|small|span|strong|sub|sup|u|var)(?: [^>]*)?>/g;

/** The label of a footnote's back link. The variation selector prevents emoji rendering. */
export const BACK_ARROW = '↩\uFE0E';
const IMAGE = /<img [^>]*?alt="([^"]*)"[^>]*>/g;

/**
 * Returns the text of stored HTML on one line, with alt text for images. In stored HTML, `<` and `>` occur only in
 * tags.
 */
export function plainText(html: string): string {
  return decodeHTML(
    html
      .replace(INLINE_TAG, '')
      .replace(IMAGE, ' $1 ')
      .replace(/<[^>]*>/g, ' '),
  )
    .replace(/\s+/g, ' ')
    .trim();
}

/** Returns the translated `plainText` of a slice, dropping any tag, entity or word that the slice cuts in half. */
export function plainTextBetween(html: string, start: number, end: number): string {
  let part = translatedHtml(html.slice(start, end));
  if (start > 0) part = part.replace(/^[^<]*>|^[^<\s]{0,30}(?=[<\s])|^#?\w*;|^[\uDC00-\uDFFF]/, '');
  return plainText(end < html.length ? withoutCutEnd(part) : part);
}

function withoutCutEnd(html: string): string {
  return html.replace(/<[^>]*$|(?<=[>\s])[^>\s]{0,30}$|&#?\w*$|[\uD800-\uDBFF]$/, '');
}

/** Stored HTML without the elements of one name. They may nest, and the HTML may end inside one. */
export function withoutElements(html: string, name: string, replacement = ' '): string {
  let [result, depth] = ['', 0];
  for (const part of html.split(new RegExp(`(</?${name}(?: [^>]*)?>)`))) {
    if (part === `</${name}>`) depth--;
    else if (part.startsWith(`<${name}`)) result += depth++ === 0 ? replacement : '';
    else if (depth === 0) result += part;
  }
  return result;
}

/** Returns the start of a text, translated and without spoilers. Reads only as much of the HTML as it needs. */
export function excerpt(html: string, maxLength: number): string {
  const spoiler = ` ${escapeUTF8(t('[spoiler]'))} `;
  for (let end = 4 * maxLength + 1_000; ; end *= 4) {
    const start = withoutElements(translatedHtml(html.slice(0, end)), 'details', spoiler).replaceAll(BACK_ARROW, '');
    const text = plainText(end < html.length ? withoutCutEnd(start) : start);
    if (text.length > maxLength || end >= html.length) return shortened(text, maxLength);
  }
}

export function shortened(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength).replace(/ \S{0,20}$|[\uD800-\uDBFF]$/, '')}…`;
}
