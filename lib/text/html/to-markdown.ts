// Converts stored HTML to Markdown with Turndown, adding missing rules and yielding to the event loop. In stored HTML,
// tags are balanced and `<` and `>` occur only in tags.
import { decodeHTML } from 'entities';
import type Turndown from 'turndown';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { escapeMarkdown, ticksAround } from './escape-markdown';
import { plainText } from './plain-text';
import { yieldToEventLoop } from '@/db/engine/batches';

/** Work is counted in elements. A call of Turndown and the length of the text are converted to that unit. */
const WORK = { perTurn: 500, perCall: 10, charactersPerElement: 200 };
/**
 * A piece with more than this becomes plain text. Turndown's time grows with the square of a list's length, and it
 * indents every line again for each level of nesting.
 */
const MAX = { elements: 6_000, lines: 10_000 };
const BLOCK = /^(p|pre|blockquote|[oud]l|h\d|table|figure)$/;

/** The text of a code element, and a run of backticks that is longer than any in it. */
function codeIn({ innerHTML }: HTMLElement): [code: string, ticks: string] {
  const code = decodeHTML(innerHTML.replaceAll('<br>', '\n').replace(/<[^>]*>/g, ''));
  return [code, ticksAround(code)];
}

/** Set by the rule for `div`, during a call of Turndown. */
let converted = '';

const RULES: Turndown.Rule[] = [
  { filter: ['s', 'del'], replacement: (content) => `~~${content}~~` },
  { filter: ['td', 'th'], replacement: (cell, node) => (node.previousElementSibling ? ' | ' : '') + cell.trim() },
  { filter: 'tr', replacement: (cells) => `${cells}  \n` },
  {
    filter: 'a',
    replacement: (content, node) =>
      `[${content.trim()}](<${node.getAttribute('href')?.replace(/[<>\\\s]/g, encodeURIComponent)}>)`,
  },
  {
    filter: 'code',
    replacement(_content, node) {
      const [code, ticks] = codeIn(node);
      const padding = ticks.length > 1 ? ' ' : '';
      return ticks + padding + code.trim().replaceAll('\n', ' ') + padding + ticks;
    },
  },
  {
    filter: 'pre',
    replacement(_content, node) {
      const [code, ticks] = codeIn(node);
      return `\n\n\`\`${ticks}\n${code.replace(/^\n+/, '').trimEnd()}\n\`\`${ticks}\n\n`;
    },
  },
  {
    // Turndown trims its result in quadratic time, so we take the result from a wrapper. Stored HTML has no `div`.
    filter: 'div',
    replacement(content) {
      converted = content;
      return '';
    },
  },
];

const loadTurndown = lazyPackage<typeof Turndown>('turndown');
let turndown: Turndown | undefined;

function createTurndown(): Turndown {
  const service = new (loadTurndown())({ headingStyle: 'atx', hr: '---', bulletListMarker: '-', emDelimiter: '*' });
  // Turndown's own escaping lets `<b>`, `&amp;` and `~~` through.
  service.escape = escapeMarkdown;
  for (const rule of RULES) service.addRule(String(rule.filter), rule);
  return service;
}

function isTooLarge(html: string): boolean {
  return (html.match(/<\w/g)?.length ?? 0) > MAX.elements || (html.match(/[\r\n]/g)?.length ?? 0) > MAX.lines;
}

/** Converts synchronously. For a text that may be long, use `htmlToMarkdownInTurns`. */
export function htmlToMarkdown(html: string): string {
  if (isTooLarge(html)) return escapeMarkdown(plainText(html));
  converted = '';
  // A mix of ASCII and other spaces also takes Turndown quadratic time.
  (turndown ??= createTurndown()).turndown(`<div>${html.replace(/[^\S \t\r\n]/g, ' ')}</div>`);
  return converted.trim();
}

/** Cuts HTML between its top-level blocks, into pieces of about one turn's work. */
function* piecesOf(html: string): Generator<[piece: string, work: number]> {
  let [start, depth, elements] = [0, 0, 0];
  const workUpTo = (end: number): number => WORK.perCall + elements + (end - start) / WORK.charactersPerElement;
  for (const { 0: tag, 1: slash, 2: name = '', index } of html.matchAll(/<(\/?)(\w+)[^>]*>/g)) {
    if (!slash) elements++;
    if (name !== 'br' && name !== 'hr') depth += slash ? -1 : 1;
    const end = index + tag.length;
    if (depth > 0 || !BLOCK.test(name) || workUpTo(end) < WORK.perTurn) continue;
    yield [html.slice(start, end), workUpTo(end)];
    [start, elements] = [end, 0];
  }
  yield [html.slice(start), workUpTo(html.length)];
}

/** Shared between calls, so that many short texts yield as often as one long text. */
let workSinceYield = 0;

/** Converts a piece at a time, and lets other requests run in between. */
export async function htmlToMarkdownInTurns(html: string): Promise<string> {
  const parts: string[] = [];
  for (const [piece, work] of piecesOf(html)) {
    parts.push(htmlToMarkdown(piece));
    workSinceYield += work;
    if (workSinceYield < WORK.perTurn) continue;
    workSinceYield = 0;
    await yieldToEventLoop();
  }
  return parts.filter(Boolean).join('\n\n');
}
