// Converts comment texts as blog comment systems store them.
import { escapeUTF8 } from 'entities';
import EMOJI from 'markdown-it-emoji/lib/data/full.mjs';
import { tableTextOf } from './keys';
import type { Warnings } from '../import-warnings';
import { MAX_IMPORTED_COMMENT_LENGTH } from '@/lib/core/limits';
import { renderIfHtml } from '@/lib/text/markdown/with-html';
import type { ImportedComment } from './format';
import { webUrl } from '@/lib/core/urls/url-key';

export type Text = Pick<ImportedComment, 'format' | 'body' | 'tableText'>;

const IMAGE_DATA = String.raw`data:image/[\w+.-]+;base64,[\w+/=]*`;
const INLINE_IMAGE = new RegExp(
  String.raw`!\[[^[\]]{0,300}\]\(${IMAGE_DATA}\)|<img\s[^<>]{0,300}?${IMAGE_DATA}[^<>]*>`,
  'g',
);
const EMOTICON = /\b(wl-emoji|vemoji|tk-owo-emotion|atk-emoticon|g-emoji)\b/;

/** Keeps the text as Markdown, so that it stays editable, unless it contains HTML. */
export function markdownText(stored: string, where: string, warnings: Warnings): Text {
  const source = withoutInlineImages(stored, where, warnings);
  // A text over the limit will be truncated, so it is not rendered here.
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

/** Waline stores uploads in the text as data URLs, which can exceed the limit on a comment's length. */
function withoutInlineImages(text: string, where: string, warnings: Warnings): string {
  return text.replace(INLINE_IMAGE, () => {
    warnings.add('An image that is stored inside a text was left out', where);
    return '[image]';
  });
}

/** Replaces an emoticon image with its name. The sanitiser would turn it into a link in mid-sentence. */
function emoticonName(tag: string): string {
  const name = /\b(?:alt|atk-emoticon)=["']:?([^"':&]+)/.exec(tag)?.[1] ?? 'emoji';
  return escapeUTF8(`:${name}:`);
}

/** Removes the link to the parent with which Valine and Waline begin a reply. Its anchor does not exist here. */
export function withoutReplyLink(text: string): string {
  return text
    .replace(/^\[@.{0,200}?\]\(#\w+\): ?/, '')
    .replace(/^(\s*<p>)?\s*<a\s[^<>]*?href=["']#\w+["'][^<>]*>@[^<>]*<\/a> ?[,:]? ?/, '$1');
}

/** Captures an emoji name between colons, after skipping code and tags. */
const SHORTCODE =
  /```[^]*?(?:```|$)|`[^`\n]*`|<(code|pre)\b[^]*?(?:<\/\1>|$)|<[^<>]*>|(?<![\w/]):([\w+-]{1,50}):(?!\w)/g;

/** GitHub and Waline show `:smile:` as an emoji. */
export function withEmoji(text: string): string {
  return text.replace(SHORTCODE, (found, _tag, name = '') => (Object.hasOwn(EMOJI, name) && EMOJI[name]) || found);
}

/** The first paragraph of a link post: its link to the other site. */
export function linkTo(url: string | undefined): string {
  const href = escapeUTF8(webUrl(url) ?? '');
  return href && `<p><a href="${href}">${href}</a></p>`;
}
