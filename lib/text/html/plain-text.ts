import { decodeHTML, escapeUTF8 } from 'entities';
import { t } from '@/lib/core/language/translate';
import { translatedHtml } from './translate-labels';

const INLINE_TAG = /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|kbd|q|s|samp|small|span|strong|sub|sup|u|var)(?: [^>]*)?>/g;

/** The link from a footnote to its citation. The selector keeps it from becoming an emoji. */
export const BACK_ARROW = '↩\uFE0E';
const IMAGE = /<img [^>]*?alt="([^"]*)"[^>]*>/g;

/**
 * The words of stored HTML, on one line, with descriptions for images. In stored HTML, `<` and `>` occur only as the
 * ends of tags.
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

/**
 * `plainText` of a slice of the HTML in the current language, without any tag, entity or word that is cut in half at
 * either end.
 */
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
  let [kept, depth] = ['', 0];
  for (const part of html.split(new RegExp(`(</?${name}(?: [^>]*)?>)`))) {
    if (part === `</${name}>`) depth--;
    else if (part.startsWith(`<${name}`)) kept += depth++ === 0 ? replacement : '';
    else if (depth === 0) kept += part;
  }
  return kept;
}

/** It gives away no spoiler, and reads only as much of a long text as it needs. It is in the current language. */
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
