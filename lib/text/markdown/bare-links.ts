// Turns bare URLs and email addresses into links.
import type { MarkdownIt, StateInline } from 'markdown-it';

/** File names such as "README.md" look like bare domains, so a link needs its scheme or "www.". */
const WWW = /(?<![a-z\d@./-])www\.[^\s./]{1,63}\./iy;
const SCHEME = 'https://';
/** Limits how much of the source is copied to add the scheme. */
const MAX_LENGTH = 2_000;

/** Prepends a scheme, so that linkify can find where the URL ends. */
function wwwLink(state: StateInline, silent: boolean): boolean {
  WWW.lastIndex = state.pos;
  if (state.linkLevel > 0 || !WWW.test(state.src)) return false;
  const rest = state.src.slice(state.pos, Math.min(state.posMax, state.pos + MAX_LENGTH));
  const url = state.md.linkify.matchAtStart(SCHEME + rest)?.url.replace(/\*+$/, '');
  const text = url?.slice(SCHEME.length);
  if (!url || !text?.includes('.', 'www.'.length)) return false;
  if (!silent) {
    state.push('link_open', 'a', 1).attrSet('href', state.md.normalizeLink(url));
    state.push('text', '', 0).content = state.md.normalizeLinkText(url).slice(SCHEME.length);
    state.push('link_close', 'a', -1);
  }
  state.pos += text.length;
  return true;
}

export function bareLinks({ linkify, inline }: MarkdownIt): void {
  linkify.set({ fuzzyLink: false, fuzzyEmail: true });
  inline.ruler.before('text', 'www', wwwLink);
}
