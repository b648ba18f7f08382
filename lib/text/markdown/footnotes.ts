// markdown-it-footnote parses notes and citations. The list of notes is built here, because the plugin's drops uncited
// notes and takes quadratic time.
import { randomBytes } from 'node:crypto';
import type { Env, MarkdownIt, StateCore, Token } from 'markdown-it';
import { footnote } from './packages';
import { BACK_TO_TEXT } from '../html/translate-labels';
import { BACK_ARROW } from '../html/plain-text';

interface Notes {
  /** The cited notes, in the order of their first citations. */
  list?: { label: string }[];
  /** The anchors' prefix. It is random, because two comments on a page can have identical text. */
  prefix?: string;
}

function anchorOf(env: Env | undefined, index: number): string {
  const notes = env?.footnotes as Notes;
  return `fn-${(notes.prefix ??= randomBytes(6).toString('hex'))}-${index + 1}`;
}

/** Moves the cited notes to the end. Any other note stays where it was typed, with its label. */
function listNotes(state: StateCore): void {
  if (!state.env.footnotes) return;
  const cited = (state.env.footnotes as Notes).list ?? [];
  const uncollected = new Set(cited.map(({ label }) => label));
  const notes = new Map<string, Token[]>();
  const tokenOf = (type: string, content: string): Token => Object.assign(new state.Token(type, '', 0), { content });
  const main: Token[] = [];
  const open = [main];
  state.tokens.forEach((token, index) => {
    const around = open.at(-1) ?? main;
    if (token.type === 'footnote_reference_close') return void open.pop();
    if (token.type !== 'footnote_reference_open') return void around.push(token);
    const label = String(token.meta?.label);
    if (uncollected.delete(label)) return void open.push(notes.set(label, []).get(label) ?? []);
    open.push(around);
    const first = state.tokens[index + 1]?.type === 'paragraph_open' && state.tokens[index + 2];
    if (first) first.children?.unshift(tokenOf('text', `[^${label}]: `));
    else around.push(tokenOf('html_block', `<p>[^${state.md.utils.escapeHtml(label)}]:</p>\n`));
  });

  const items = cited.flatMap(({ label }, index) => {
    const [tokens, anchor] = [notes.get(label) ?? [], anchorOf(state.env, index)];
    const back = tokenOf('html_inline', ` <a href="#${anchor}-ref" aria-label="${BACK_TO_TEXT}">${BACK_ARROW}</a>`);
    const last = tokens.at(-1)?.type === 'paragraph_close' && tokens.at(-2)?.children;
    (last || tokens).push(back);
    return [tokenOf('html_block', `<li id="${anchor}">`), ...tokens, tokenOf('html_block', '</li>\n')];
  });
  const list = [tokenOf('html_block', '<ol class="footnotes">\n'), ...items, tokenOf('html_block', '</ol>\n')];
  state.tokens = items.length > 0 ? main.concat(list) : main;
}

export function footnotes(markdown: MarkdownIt): void {
  // In `x^[1]`, the caret is not meant to start a note.
  markdown.use(footnote()).disable('footnote_inline');
  markdown.core.ruler.at('footnote_tail', listNotes);
  markdown.renderer.rules.footnote_ref = (tokens, index, _options, env) => {
    const { id, subId } = tokens[index]?.meta as { id: number; subId: number };
    const anchor = anchorOf(env, id);
    return `<sup><a href="#${anchor}"${subId === 0 ? ` id="${anchor}-ref"` : ''}>[${id + 1}]</a></sup>`;
  };
}
