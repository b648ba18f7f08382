// All that is worked out from a text before it is stored. It touches no database, so a worker thread can do it.
import type { Format } from '@/db/vocabulary';
import { foldedWords, indexedWords } from '../search/words';
import { renderMarkdown } from './render';
import { sanitizeHtml } from './sanitize';

export interface Source {
  body: string;
  format: Format;
  /** Where relative links in HTML start from. */
  url?: string | null;
  /** Asks for `sourceWords`, which only the check for held words needs. */
  withSourceWords?: boolean;
}

export interface Prepared {
  html: string;
  /** The folded words that readers see, with spaces between, for the search index. */
  words: string;
  /** The same of the source, which also has the URLs of links. */
  sourceWords?: string;
}

export function htmlOf({ format, body }: Omit<Source, 'url'>, baseUrl?: string | null): string {
  return format === 'html' ? sanitizeHtml(body, baseUrl ?? undefined) : renderMarkdown(body);
}

export function prepareText(source: Source): Prepared {
  const html = htmlOf(source, source.url);
  const sourceWords = source.withSourceWords ? foldedWords(source.body).join(' ') : undefined;
  return { html, words: indexedWords(html), sourceWords };
}
