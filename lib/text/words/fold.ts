// Normalises spelling variants of a word: case, accents and alternative letters.

/** Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, and variation selectors. */
const ACCENTS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\ufe00-\ufe0f]/g;
const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
/** Persian kaf and yeh, and the dotless yeh, become Arabic letters. The tatweel and the small alef are decoration. */
const ARABIC_LETTERS: Record<string, string> = { ک: 'ك', ی: 'ي', ى: 'ي', '\u0640': '', '\u0670': '' };
const MAX_WORD_LENGTH = 100;

/** SQLite's index splits words at ASCII punctuation, so `C++` and `C#` are kept with the full-width signs. */
export const [PLUS, SHARP] = ['＋', '＃'];

/**
 * Caches single characters, because normalising is slow and each Chinese or Japanese character is a word. The cache
 * has at most 65,536 entries.
 */
function normaliser(normalise: (word: string) => string): (word: string) => string {
  const characters = new Map<string, string>();
  return (word) => {
    if (/^[a-z0-9]*$/i.test(word)) return word.toLowerCase();
    // Normalising a run of combining marks takes quadratic time, and only a word's beginning is kept.
    if (word.length > 1) return normalise(word.slice(0, 10 * MAX_WORD_LENGTH));
    let normal = characters.get(word);
    if (normal === undefined) characters.set(word, (normal = normalise(word)));
    return normal;
  };
}

const withoutAccents = normaliser((word) =>
  word
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(/[ßæœøłđıς]|[^\p{L}\p{N}\p{M}]/gu, (letter) => LETTERS[letter] ?? ''),
);

/** The word without case and accents. */
export function fold(word: string): string {
  return withoutAccents(word).slice(0, MAX_WORD_LENGTH).toWellFormed();
}

/** Lower-cases a word and normalises its letters, but keeps composed accents, which the stemmer needs. */
export const spell = normaliser((word) => {
  const lower = word.normalize('NFKC').toLowerCase();
  if (lower.endsWith('++')) return lower.replaceAll('+', PLUS);
  if (/[#♯]$/.test(lower)) return lower.slice(0, -1) + SHARP;
  return lower
    .replace(ACCENTS, '')
    .replace(/[کیى\u0640]|\u0670|[^\p{L}\p{N}\p{M}]/gu, (letter) => ARABIC_LETTERS[letter] ?? '')
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16));
});

/** The index key for a result of `spell`. */
export function exactKey(spelling: string): string {
  return spelling.endsWith(PLUS) || spelling.endsWith(SHARP) ? spelling : fold(spelling);
}
