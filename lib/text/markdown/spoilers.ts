// `||words||`, and blocks between `::: spoiler` and `:::`. Both become <details>, which needs no script to open.
import { escapeUTF8 } from 'entities';
import type { MarkdownIt, StateInline, Token } from 'markdown-it';
import { container } from './packages';
import { DEFAULT_SUMMARY, distinctFrom, SPOILER } from '../html/translate-labels';

const BAR = '|'.charCodeAt(0);

/** Registers `||` as a delimiter like `**`, so a spoiler never overlaps other markup and `a || b` stays text. */
function findBars(state: StateInline, silent: boolean): boolean {
  if (silent || state.linkLevel > 0 || state.src.charCodeAt(state.pos) !== BAR) return false;
  const { length, can_open: open, can_close: close } = state.scanDelims(state.pos, true);
  const bars = state.src.slice(state.pos, (state.pos += length));
  if (length !== 2) {
    state.pending += bars;
    return true;
  }
  state.push('text', '', 0).content = bars;
  state.delimiters.push({ marker: BAR, length: 0, token: state.tokens.length - 1, end: -1, open, close });
  return true;
}

function markPairs({ delimiters, tokens }: StateInline): void {
  for (const { marker, token, end } of delimiters) {
    const closing = marker === BAR && delimiters[end];
    if (!closing) continue;
    const opening = `<details class="spoiler">${DEFAULT_SUMMARY}`;
    Object.assign(tokens[token] as Token, { type: 'html_inline', tag: 'details', content: opening });
    Object.assign(tokens[closing.token] as Token, { type: 'html_inline', content: '</details>' });
  }
}

/** A browser ends a <p> at <details>, so a paragraph with a spoiler needs another element. */
function renameParagraphs(tokens: Token[]): void {
  tokens.forEach(({ children }, index) => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (before?.type !== 'paragraph_open' || !after || !children?.some(({ tag }) => tag === 'details')) return;
    before.tag = after.tag = 'div';
  });
}

export function spoilers(markdown: MarkdownIt): void {
  markdown.inline.ruler.before('emphasis', 'spoiler', findBars);
  markdown.inline.ruler2.before('emphasis', 'spoiler', markPairs);
  markdown.core.ruler.push('spoiler', ({ tokens }) => renameParagraphs(tokens));

  markdown.use(container(), 'spoiler');
  markdown.renderer.rules.container_spoiler_open = (tokens, index) => {
    const title = tokens[index]?.info.replace('spoiler', '').trim();
    return `<details><summary>${title ? distinctFrom(SPOILER, escapeUTF8(title)) : SPOILER}</summary>\n`;
  };
  markdown.renderer.rules.container_spoiler_close = () => '</details>\n';
}
