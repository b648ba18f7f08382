// Short Markdown can expand to a huge document: tables pad their short rows, and a reference link repeats its URL at
// each use. The parser therefore counts its output and stops at a limit.
import type { MarkdownIt, Token } from 'markdown-it';

/** The narrowest table cell is two characters, and makes four tokens. */
const TOKENS_PER_CHARACTER = 2.5;
/** Several times as many as an ordinary post of the maximum size produces. */
const MAX_TOKENS = 400_000;
/** Ordinary code of this length is highlighted in a fraction of this time. */
const ENRICHMENT = { length: 300_000, ms: 1_000 };

/** The remaining allowance for one text. */
export interface Budget {
  tokens: number;
  htmlLength: number;
  /** What highlighting and maths may add to the HTML, and how long they may take. */
  enrichment: { length: number; ms: number };
}

export class OverBudget extends Error {}

/** The limit on rendered HTML. A short text is allowed more markup per character than a long one. */
export function maxHtmlLength({ length }: string): number {
  return Math.min(30 * length + 1_000, 8 * length + 50_000);
}

export function budgetFor(source: string): Budget {
  const tokens = Math.min(TOKENS_PER_CHARACTER * source.length + 500, MAX_TOKENS);
  const enrichment = { ...ENRICHMENT, length: Math.min(ENRICHMENT.length, 60 * source.length + 1_000) };
  return { tokens, htmlLength: maxHtmlLength(source), enrichment };
}

function consume(budget: Budget, what: 'tokens' | 'htmlLength', amount: number): void {
  if ((budget[what] -= amount) < 0) throw new OverBudget();
}

/** Makes the parser charge each token to the budget in its `env`. */
export function countTokens({ block, inline }: MarkdownIt): void {
  block.State = class extends block.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      consume(this.env.budget as Budget, 'tokens', 1);
      return super.push(type, tag, nesting);
    }
  };
  inline.State = class extends inline.State {
    override push(type: string, tag: string, nesting: Token['nesting']): Token {
      consume(this.env.budget as Budget, 'tokens', 1);
      return super.push(type, tag, nesting);
    }
  };
}

/**
 * Charges attribute values to the budget. This is cheap, because before rendering all uses of a reference share one
 * string.
 */
export function consumeForAttributes(budget: Budget, tokens: Token[]): void {
  for (const { attrs, children } of tokens) {
    for (const [, value] of attrs ?? []) consume(budget, 'htmlLength', String(value).length);
    if (children) consumeForAttributes(budget, children);
  }
}

export const MAX_NESTING = 40;

/** The parser drops whatever is nested deeper than its limit. */
export function isTooDeep(tokens: Token[]): boolean {
  return tokens.some(({ level }) => level >= MAX_NESTING - 2);
}
