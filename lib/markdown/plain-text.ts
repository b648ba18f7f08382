import { decodeHTML } from 'entities';

const INLINE_TAG = /<\/?(?:a|abbr|b|cite|code|del|em|i|ins|kbd|q|s|samp|small|strong|sub|sup|u|var)(?: [^>]*)?>/g;

/** The words of stored HTML, on one line. In stored HTML, `<` and `>` occur only as the ends of tags. */
export function plainText(html: string): string {
  return decodeHTML(html.replace(INLINE_TAG, '').replace(/<[^>]*>/g, ' '))
    .replace(/\s+/g, ' ')
    .trim();
}

export function excerpt(html: string, longest: number): string {
  return shortened(plainText(html), longest);
}

export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  return `${text.slice(0, longest).replace(/ \S{0,20}$|[\uD800-\uDBFF]$/, '')}…`;
}
