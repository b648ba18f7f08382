// Everything that is computed from a text before it is stored. It uses no database, so it can run in a worker thread.
import type { Format } from '@/db/vocabulary';
import { foldedWords, indexedWords } from './words/words';
import type { RenderOptions } from './markdown/env';
import { plainText } from './html/plain-text';
import { renderMarkdown } from './markdown/render';
import { sanitizeHtml } from './html/sanitize';

export interface Source extends RenderOptions {
  body: string;
  format: Format;
  /** The base URL for relative links in HTML. */
  url?: string | null;
  /** Whether to compute `sourceWords` and `shownWords`, which only the check for held words needs. */
  withSourceWords?: boolean;
}

export interface Prepared {
  html: string;
  /** The visible words, for the search index. */
  words: string;
  /** The folded words of the source, which include the URLs of links. */
  sourceWords?: string;
  /** The folded words that a reader sees. */
  shownWords?: string;
}

export function htmlOf({ format, body, referents, maths }: Omit<Source, 'url'>, baseUrl?: string | null): string {
  return format === 'html' ? sanitizeHtml(body, baseUrl ?? undefined) : renderMarkdown(body, { referents, maths });
}

export function prepareText(source: Source): Prepared {
  const html = htmlOf(source, source.url);
  const sourceWords = source.withSourceWords ? foldedWords(source.body).join(' ') : undefined;
  const shownWords = source.withSourceWords ? foldedWords(plainText(html)).join(' ') : undefined;
  return { html, words: indexedWords(html), sourceWords, shownWords };
}
