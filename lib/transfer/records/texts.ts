// The text of a comment, as the systems that stand under articles store it.
import { escapeUTF8 } from 'entities';
import EMOJI from 'markdown-it-emoji/lib/data/full.mjs';
import { tableTextOf } from './keys';
import type { Warnings } from '../import-warnings';
import { MAX_IMPORTED_COMMENT_LENGTH } from '@/lib/core/limits';
import { renderIfHtml } from '@/lib/text/markdown/with-html';
import type { ImportedComment } from './format';

export type Text = Pick<ImportedComment, 'format' | 'body' | 'tableText'>;

const IMAGE_DATA = String.raw`data:image/[\w+.-]+;base64,[\w+/=]*`;
const INLINE_IMAGE = new RegExp(
  String.raw`!\[[^[\]]{0,300}\]\(${IMAGE_DATA}\)|<img\s[^<>]{0,300}?${IMAGE_DATA}[^<>]*>`,
  'g',
);
const EMOTICON = /\b(wl-emoji|vemoji|tk-owo-emotion|atk-emoticon|g-emoji)\b/;

/** It stays Markdown, and so can be edited as it was typed, unless it needs its HTML. */
export function markdownText(stored: string, where: string, warnings: Warnings): Text {
  const source = withoutInlineImages(stored, where, warnings);
  // A longer text is about to be cut.
  const html = source.length > MAX_IMPORTED_COMMENT_LENGTH ? undefined : renderIfHtml(source);
  const text = html === undefined ? ({ format: 'markdown', body: source } as const) : htmlText(html, where, warnings);
  return { ...text, tableText: tableTextOf(stored) };
}

export function htmlText(stored: string, where: string, warnings: Warnings): Text {
  const html = withoutInlineImages(stored, where, warnings)
    .replace(/<img\s[^<>]*>/gi, (tag) => (EMOTICON.test(tag) ? emoticonName(tag) : tag))
    .replace(/(<(?:img|a)\s[^<>]*?\b(?:src|href)=["'])\/\//gi, '$1https://')
    .trim();
  const hasBlocks = html === '' || /<(p|div|pre|[ou]l|blockquote|h\d|table)\b/i.test(html);
  return { format: 'html', body: hasBlocks ? html : `<p>${html}</p>`, tableText: tableTextOf(stored) };
}

/** Waline keeps an upload inside the text, where it can be longer than a comment may be. */
function withoutInlineImages(text: string, where: string, warnings: Warnings): string {
  return text.replace(INLINE_IMAGE, () => {
    warnings.add('An image that is stored inside a text was left out', where);
    return '[image]';
  });
}

/** Like any image it would become a link, in the middle of a sentence. */
function emoticonName(tag: string): string {
  const name = /\b(?:alt|atk-emoticon)=["']:?([^"':&]+)/.exec(tag)?.[1] ?? 'emoji';
  return escapeUTF8(`:${name}:`);
}

/** Valine and Waline begin a reply with a link to its parent, which leads nowhere here. The tree shows the same. */
export function withoutReplyLink(text: string): string {
  return text
    .replace(/^\[@.{0,200}?\]\(#\w+\): ?/, '')
    .replace(/^(\s*<p>)?\s*<a\s[^<>]*?href=["']#\w+["'][^<>]*>@[^<>]*<\/a> ?[,:]? ?/, '$1');
}

/** Code and tags, which stay as they are, or a name between colons that stands by itself. */
const SHORTCODE =
  /```[^]*?(?:```|$)|`[^`\n]*`|<(code|pre)\b[^]*?(?:<\/\1>|$)|<[^<>]*>|(?<![\w/]):([\w+-]{1,50}):(?!\w)/g;

/** GitHub and Waline show `:smile:` as an emoji. */
export function withEmoji(text: string): string {
  return text.replace(SHORTCODE, (found, _tag, name = '') => (Object.hasOwn(EMOJI, name) && EMOJI[name]) || found);
}
