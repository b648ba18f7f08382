// Splits a text into words.
import { plainText } from '../html/plain-text';
import { eachInTurns } from '@/lib/core/runtime/turns';
import { fold, spell } from './fold';

// These scripts put no spaces around words. Each character is indexed alone, and a word is found as a phrase.
export const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .concat('ー', 'ｰ')
  .join('');
const PLAIN_WORD = new RegExp(`[${UNSPACED}][\\p{M}ﾞﾟ]*|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');
/** Signs belong to a word only after a single letter, as in `C++` and `F#`, so `notepad` still finds "Notepad++". */
const WORD = new RegExp(`[A-Za-zＡ-Ｚａ-ｚ](?:[+＋]{2}|[#＃♯](?![A-Za-z]))|${PLAIN_WORD.source}`, 'gu');
/** Hyphens, and the non-joiner that Persian puts inside a word. */
const HYPHENS = new Set('-\u2010\u2011\u00ad\u200c');
const TAKES_HYPHEN = new RegExp(`^(?![${UNSPACED}])\\p{L}`, 'u');

export interface Word {
  /** See `spell`. */
  spelling: string;
  start: number;
  end: number;
  /** Whether a hyphen joins it to the previous word. */
  isJoined: boolean;
}

export function* wordsOf(text: string): Generator<Word> {
  let last: Word | undefined;
  for (const { 0: word, index: start } of text.matchAll(WORD)) {
    const spelling = spell(word);
    if (!spelling) continue;
    const isJoined = last?.end === start - 1 && HYPHENS.has(text.charAt(last.end)) && TAKES_HYPHEN.test(last.spelling);
    yield (last = { spelling, start, end: start + word.length, isJoined });
  }
}

/** The words of a text without case, accents and signs. Held words are compared like this, and never by their stems. */
export function foldedWords(text: string): string[] {
  return Array.from(text.matchAll(PLAIN_WORD), ([word]) => fold(word)).filter(Boolean);
}

const listed = ({ spelling, isJoined }: Word): string => (isJoined ? '-' : ' ') + spelling;

/**
 * Returns the words to index for a comment, or for a post and its title: their spellings, separated by spaces or
 * hyphens. The result does not depend on the site's language.
 */
export function indexedWords(html: string, title = ''): string {
  return withTitleWords(`${title} ${plainText(html)}`, '');
}

/** Like `indexedWords`, but yields to the event loop. For long texts on the main thread. */
export async function indexedWordsInTurns(html: string, title = ''): Promise<string> {
  let words = '';
  await eachInTurns(wordsOf(`${title} ${plainText(html)}`), (word) => (words += listed(word)));
  return words.trim();
}

/** Prepends a title's words to a result of `indexedWords`. */
export function withTitleWords(title: string, words: string): string {
  return `${Array.from(wordsOf(title), listed).join('')} ${words}`.trim();
}
