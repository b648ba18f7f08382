// Chooses a stemmer for each word: the site language's if the word is in its script, and otherwise that of the script's
// most common language. Stemmers are loaded on first use.
import { expanded } from '@/lib/core/language/expanded';
import { memoized } from '@/lib/core/runtime/memoized';
import { exactKey, fold } from './fold';

type Library = Promise<{ stemmer: (word: string) => string }>;

const STEMMERS = {
  ar: (): Library => import('@orama/stemmers/arabic'),
  bg: (): Library => import('@orama/stemmers/bulgarian'),
  da: (): Library => import('@orama/stemmers/danish'),
  de: (): Library => import('@orama/stemmers/german'),
  el: (): Library => import('@orama/stemmers/greek'),
  en: (): Library => import('@orama/stemmers/english'),
  es: (): Library => import('@orama/stemmers/spanish'),
  fi: (): Library => import('@orama/stemmers/finnish'),
  fr: (): Library => import('@orama/stemmers/french'),
  ga: (): Library => import('@orama/stemmers/irish'),
  hi: (): Library => import('@orama/stemmers/indian'),
  hu: (): Library => import('@orama/stemmers/hungarian'),
  id: (): Library => import('@orama/stemmers/indonesian'),
  it: (): Library => import('@orama/stemmers/italian'),
  lt: (): Library => import('@orama/stemmers/lithuanian'),
  nb: (): Library => import('@orama/stemmers/norwegian'),
  ne: (): Library => import('@orama/stemmers/nepali'),
  nl: (): Library => import('@orama/stemmers/dutch'),
  no: (): Library => import('@orama/stemmers/norwegian'),
  pt: (): Library => import('@orama/stemmers/portuguese'),
  ro: (): Library => import('@orama/stemmers/romanian'),
  ru: (): Library => import('@orama/stemmers/russian'),
  sr: (): Library => import('@orama/stemmers/serbian'),
  sv: (): Library => import('@orama/stemmers/swedish'),
  tr: (): Library => import('@orama/stemmers/turkish'),
  uk: (): Library => import('@orama/stemmers/ukrainian'),
};
type Stemmed = keyof typeof STEMMERS;

export const STEMMED_LANGUAGES = Object.keys(STEMMERS);

const SCRIPTS = Object.entries({ Latn: 'en', Cyrl: 'ru', Arab: 'ar', Grek: 'el', Deva: 'hi' }).map(([code, usual]) => ({
  code,
  usual,
  letter: new RegExp(`\\p{sc=${code}}`, 'u'),
}));

/** Anything longer is not a natural word. */
const MAX_STEMMED_LENGTH = 40;
const MAX_CACHED_STEMS = 50_000;

/** Maps a word's spelling to its folded stem. */
export type Stem = (spelling: string) => string;

const isStemmed = (language?: string): language is Stemmed => Object.hasOwn(STEMMERS, language ?? '');

/** The stemmer for each script, such as `de ru ar el hi`. Two languages with the same list can share an index. */
export const stemmingFor = memoized((setting: string): string => {
  // The setting may be `auto`, which names no language.
  const { language, script } = expanded(setting) ?? {};
  const scripts = language === 'sr' ? ['Cyrl', 'Latn'] : [script];
  const own = isStemmed(language) ? language : 'none';
  return SCRIPTS.map(({ code, usual }) => (scripts.includes(code) ? own : usual)).join(' ');
});

const loaded = new Map<Stemmed, Stem>();

async function load(language: Stemmed): Promise<Stem> {
  const { stemmer } = await STEMMERS[language]();
  const stems = new Map<string, string>();
  const stem: Stem = (spelling) => {
    let found = stems.get(spelling);
    if (found === undefined) {
      if (stems.size >= MAX_CACHED_STEMS) stems.clear();
      // Copies the string, because V8 keeps the whole parent of a substring in memory.
      const copy = Buffer.from(spelling).toString();
      stems.set(copy, (found = fold(stemmer(copy)) || fold(copy)));
    }
    return found;
  };
  loaded.set(language, stem);
  return stem;
}

/** Returns a stemmer for the scripts that occur in `texts`. Words in other scripts are not stemmed. */
export async function stemmerFor(stemming: string, texts: string[]): Promise<Stem> {
  const languages = stemming.split(' ');
  const used = new Set(languages.filter((_, index) => texts.some((text) => SCRIPTS[index]?.letter.test(text))));
  const stemmers: { letter: RegExp; stem: Stem }[] = [];
  for (const [index, { letter }] of SCRIPTS.entries()) {
    const language = languages[index];
    if (isStemmed(language) && used.has(language)) {
      stemmers.push({ letter, stem: loaded.get(language) ?? (await load(language)) });
    }
  }
  return (spelling) => {
    const isWord = spelling.length <= MAX_STEMMED_LENGTH && /^[\p{L}\p{N}\p{M}]+$/u.test(spelling);
    const stem = isWord && stemmers.find(({ letter }) => letter.test(spelling.charAt(0)))?.stem;
    return (stem || exactKey)(spelling);
  };
}
