// The passage that a search result shows. Splitting text into words is slow, so a long text is searched in chunks.
import { reader } from '@/db/engine/connection';
import type { Term } from '@/db/engine/engine';
import { readHtmlOf, type Hit } from '@/db/queries/site/search';
import { plainTextBetween } from '../text/html/plain-text';
import { PLUS, SHARP } from '../text/words/fold';
import { highlightText, occurrences } from './highlight';
import type { Query } from './query';
import { yieldToEventLoop } from '@/db/engine/batches';

const SNIPPET_LENGTH = 240;
const SNIPPET_LEAD = 60;
/** In characters of HTML. Chunks overlap, so that a phrase on a boundary is still found. */
const CHUNK = { length: 2_000, overlap: 400 };
const MAX_GUESSES = 3;
/** Limits the work that one page of results does to find matches beyond the start of a text. */
const PAGE_BUDGET = { bytesRead: 4_000_000, chunksScanned: 100 };

interface Chunk {
  text: string;
  isFirst: boolean;
  isLast: boolean;
  /** Where in `text` the first match is. */
  match?: number;
}

/**
 * Builds the HTML snippets for one page. Once the budget is used up, a text with a late match shows its start instead.
 */
export class Snippets {
  private readonly left = { ...PAGE_BUDGET };
  private readonly guesses: RegExp[];

  constructor(private readonly query: Query) {
    this.guesses = guessesFor(query.terms);
  }

  async of(hit: Hit): Promise<string> {
    const first = this.chunkAt(hit.htmlStart, 0);
    if (first.match !== undefined || first.isLast || this.query.terms.length === 0) return this.passageIn(first);
    const isWhole = Buffer.byteLength(hit.htmlStart) >= hit.bytes;
    const html = isWhole ? hit.htmlStart : await this.read(hit);
    return this.passageIn((html && this.find(html)) || first);
  }

  private async read(hit: Hit): Promise<string | undefined> {
    if (hit.bytes > this.left.bytesRead) return undefined;
    this.left.bytesRead -= hit.bytes;
    await yieldToEventLoop();
    return readHtmlOf(reader(), hit);
  }

  private find(html: string): Chunk | undefined {
    for (const guess of this.guesses) {
      guess.lastIndex = 0;
      for (let tries = 0; tries < MAX_GUESSES; tries++) {
        const found = guess.exec(html);
        if (!found) break;
        const chunk = this.chunkAt(html, found.index);
        if (chunk.match !== undefined) return chunk;
        guess.lastIndex = found.index + CHUNK.length / 2;
      }
    }
    for (let at = CHUNK.length; at < html.length && this.left.chunksScanned > 0; at += CHUNK.length) {
      this.left.chunksScanned--;
      const chunk = this.chunkAt(html, at);
      if (chunk.match !== undefined) return chunk;
    }
    return undefined;
  }

  private chunkAt(html: string, at: number): Chunk {
    const [start, end] = [Math.max(0, at - CHUNK.overlap), at + CHUNK.length + CHUNK.overlap];
    const text = plainTextBetween(html, start, end);
    return { text, isFirst: start === 0, isLast: end >= html.length, match: occurrences(text, this.query)[0]?.[0] };
  }

  private passageIn({ text, isFirst, isLast, match = 0 }: Chunk): string {
    const lead = Math.max(0, match - SNIPPET_LEAD);
    const start = lead === 0 ? 0 : lead + text.slice(lead, match).indexOf(' ') + 1;
    const end = start + SNIPPET_LENGTH;
    const passage = text.slice(start, end).replace(/^[\uDC00-\uDFFF]|[\uD800-\uDBFF]$/gu, '');
    const [before, after] = [start > 0 || !isFirst ? '… ' : '', end < text.length || !isLast ? '…' : ''];
    return before + highlightText(passage, this.query) + after;
  }
}

/**
 * Fast, approximate patterns for the start of the longest term: as it was typed, and then with any ending. They miss
 * accented words, and may match inside a tag. Indexed words have no ASCII punctuation, so they need no escaping.
 */
function guessesFor(terms: Term[]): RegExp[] {
  const [longest] = terms.toSorted((a, b) => b.exact.join('').length - a.exact.join('').length);
  if (!longest) return [];
  const sourceOf = (words: string[]): string => {
    const source = words.slice(0, 4).join('[ -/:-@]{0,3}').replaceAll(PLUS, '\\+').replaceAll(SHARP, '#');
    return (/^\w/.test(source) ? '\\b' : '') + source;
  };
  const exact = sourceOf(longest.exact).replace(/\w$/, '$&\\b');
  const beginnings = [longest.exact, ...longest.others.map(({ words }) => words)].map(sourceOf).join('|');
  return (longest.others.length > 0 ? [exact, beginnings] : [exact]).map((source) => new RegExp(source, 'gi'));
}
