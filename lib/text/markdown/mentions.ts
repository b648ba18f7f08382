// Parses @mentions and renders their links. The names are resolved before rendering, in referents.ts.
import { escapeUTF8 } from 'entities';
import type { MarkdownIt, StateInline, Token } from 'markdown-it';
import { withoutBase } from '@/lib/core/urls/base-path';
import { MAX_NAME_LENGTH } from '@/lib/core/limits';
import { paths } from '@/lib/core/urls/paths';
import { UNSPACED } from '../words/words';
import { envOf } from './env';

/** The limit on lookups for one text. A name that was looked up is linked wherever it occurs. */
const MAX_LOOKUPS = 50;

/** A letter or digit of a script that separates words with spaces. Any other character can be a word boundary. */
const SPACED = String.raw`(?![${UNSPACED}])[\p{L}\p{N}]`;
const HOST = String.raw`[\p{L}\d-]{1,63}\.[a-z]{2}`;
const START = [
  '(?=[@＠])',
  // The @ is not inside a word, an email address or a URL such as example.com/@ann,
  String.raw`(?<!(?:${SPACED}|@)_{0,3}|\.[a-z]{2,24}/)(?!(?<=\p{L})@${HOST})`,
  // and it is not the handle of an account elsewhere, such as @dana@social.example.
  String.raw`[@＠](?=\S)(?![\p{L}\p{N}_.-]{1,64}@${HOST})`,
].join('');
const [ANY_START, START_HERE] = [new RegExp(START, 'gu'), new RegExp(START, 'uy')];
/** Underscores after a name close emphasis, unless more of the word follows them. */
const END_HERE = new RegExp(String.raw`(?!\p{M})(?:(?<=[${UNSPACED}])|(?!_{0,3}${SPACED}))`, 'uy');
const CODE = /```[^]*?```|`[^`\n]*`/g;

function isAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** Lists the candidate names after each @, longest first. Names may contain spaces. */
export function possibleMentions(source: string): string[][] {
  if (!/[@＠]/.test(source)) return [];
  const text = source.replace(CODE, ' ');
  const rests: string[] = [];
  for (const { index } of text.matchAll(ANY_START)) {
    rests.push(text.slice(index + 1, index + 5 + 2 * MAX_NAME_LENGTH).split('\n')[0] ?? '');
    if (rests.length === MAX_LOOKUPS) break;
  }
  return rests.map((rest) => {
    const characters = [...rest].slice(0, MAX_NAME_LENGTH);
    const prefixes = characters.map((_, index) => characters.slice(0, index + 1).join(''));
    return prefixes.filter((name) => /\S$/.test(name) && isAt(END_HERE, rest, name.length)).reverse();
  });
}

function mention(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  const members = envOf(state).referents?.members;
  if (!members || silent || state.linkLevel > 0 || !isAt(START_HERE, src, pos)) return false;
  const [found] = Object.entries(members)
    .filter(([name]) => src.startsWith(name, pos + 1) && pos + name.length < posMax)
    .filter(([name]) => isAt(END_HERE, src, pos + 1 + name.length))
    .sort(([a], [b]) => b.length - a.length);
  if (!found) return false;
  const [name, id] = found;
  Object.assign(state.push('mention', '', 0), { content: src[pos] + name, meta: { id } });
  state.pos += 1 + name.length;
  return true;
}

export function mentions({ inline, renderer }: MarkdownIt): void {
  inline.ruler.before('text', 'mention', mention);
  renderer.rules.mention = (tokens, index) => {
    const { content, meta } = tokens[index] as Token;
    return `<a href="${withoutBase(paths.member(Number(meta?.id)))}" class="mention">${escapeUTF8(content)}</a>`;
  };
}
