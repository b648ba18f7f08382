import type { Phrases } from '@/db/engine';
import { QUERY_LENGTH } from '../limits';
import { plainText } from '../markdown/plain-text';

// These scripts put no spaces around words. Each character is indexed alone, and a word is found as a phrase.
export const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .concat('ー', 'ｰ')
  .join('');
const WORD = new RegExp(`[${UNSPACED}][\\p{M}ﾞﾟ]*|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');
/** Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, and variation selectors. */
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\ufe00-\ufe0f]/g;
const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const LONGEST_WORD = 100;

export interface Word {
  folded: string;
  start: number;
  end: number;
}

/**
 * Caches single characters, because normalising is slow and each Chinese or Japanese character is a word. It has at
 * most 65,536 entries.
 */
const foldedCharacters = new Map<string, string>();

function fold(word: string): string {
  if (/^[a-z0-9]*$/i.test(word)) return word.toLowerCase();
  // Normalising a run of combining marks takes quadratic time, and only a word's beginning is kept.
  if (word.length > 1) return foldUnicode(word.slice(0, 10 * LONGEST_WORD));
  let folded = foldedCharacters.get(word);
  if (folded === undefined) foldedCharacters.set(word, (folded = foldUnicode(word)));
  return folded;
}

function foldUnicode(word: string): string {
  return word
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(/[ßæœøłđıς]|[^\p{L}\p{N}\p{M}]/gu, (letter) => LETTERS[letter] ?? '');
}

/** The words of a text, "folded" to remove case and accents, with their positions. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const folded = fold(word).slice(0, LONGEST_WORD).toWellFormed();
    if (folded) words.push({ folded, start: index, end: index + word.length });
  }
  return words;
}

export function foldedWords(text: string): string[] {
  return wordsOf(text).map(({ folded }) => folded);
}

/** What the search index holds for a comment, or for a post with its title. */
export function indexedWords(html: string, title = ''): string {
  return foldedWords(`${title} ${plainText(html)}`).join(' ');
}

/** The same, from the `indexedWords` of the text alone. */
export function withTitleWords(title: string, words: string): string {
  return [...foldedWords(title), words].join(' ').trim();
}

/** Text in double quotes is one phrase. Nothing else in a query has a special meaning. */
export function parseQuery(query: string): Phrases {
  const parts = query.slice(0, QUERY_LENGTH).match(/["“”][^"“”]+["“”]|[^\s"“”]+/g) ?? [];
  return parts.map(foldedWords).filter((phrase) => phrase.length > 0);
}
