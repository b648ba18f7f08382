import { decodeHTML } from 'entities';

const INLINE_TAG = /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|kbd|q|s|samp|small|strong|sub|sup|u|var)(?: [^>]*)?>/g;

/** The words of stored HTML, on one line. In stored HTML, `<` and `>` occur only as the ends of tags. */
export function plainText(html: string): string {
  return decodeHTML(html.replace(INLINE_TAG, '').replace(/<[^>]*>/g, ' '))
    .replace(/\s+/g, ' ')
    .trim();
}

/** `plainText` of a slice of the HTML, without any tag, entity or word that is cut in half at either end. */
export function plainTextBetween(html: string, start: number, end: number): string {
  let part = html.slice(start, end);
  if (start > 0) part = part.replace(/^[^<]*>|^[^<\s]{0,30}(?=[<\s])|^#?\w*;|^[\uDC00-\uDFFF]/, '');
  if (end < html.length) part = part.replace(/<[^>]*$|(?<=[>\s])[^>\s]{0,30}$|&#?\w*$|[\uD800-\uDBFF]$/, '');
  return plainText(part);
}

/** It reads only as much of a long text as it needs. */
export function excerpt(html: string, longest: number): string {
  for (let end = 4 * longest + 1_000; ; end *= 4) {
    const text = plainTextBetween(html, 0, end);
    if (text.length > longest || end >= html.length) return shortened(text, longest);
  }
}

export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  return `${text.slice(0, longest).replace(/ \S{0,20}$|[\uD800-\uDBFF]$/, '')}…`;
}
