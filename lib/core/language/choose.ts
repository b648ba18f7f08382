// Picks one of the languages on offer. Whatever a client sends, the answer is one of those few, so caches can be keyed on it.
import Negotiator from 'negotiator';
import { memoized } from '../runtime/memoized';
import { isLanguage, languages } from './catalogues';
import { expanded } from './expanded';
import { ENGLISH } from './translate';

/** The value of the setting `language` that follows the browser. */
export const AUTO = 'auto';

const MAX_TAG_LENGTH = 35;
/** Far more than any browser sends. */
const MAX_HEADER_LENGTH = 200;

/** An embed's tag is matched on every request, also for a cached page. */
const expandedOffer = memoized(expanded);

/** The language on offer that serves a BCP 47 tag: `de` for `de-AT`, `pt-BR` for `pt`, and none for `zh-TW`. */
export function closestLanguage(tag?: string | null, offered = languages()): string | undefined {
  if (!tag || tag.length > MAX_TAG_LENGTH) return undefined;
  if (offered.includes(tag)) return tag;
  const wanted = expanded(tag);
  const readable = offered.filter((code) => {
    const { language, script } = expandedOffer(code) ?? {};
    return wanted && language === wanted.language && script === wanted.script;
  });
  return readable.find((code) => expandedOffer(code)?.region === wanted?.region) ?? readable[0];
}

/** The best language on offer for an `Accept-Language` header. */
export function acceptedLanguage(header = ''): string {
  const tags = new Negotiator({ headers: { 'accept-language': header.slice(0, MAX_HEADER_LENGTH) } }).languages();
  for (const tag of tags) {
    const language = closestLanguage(tag);
    if (language) return language;
  }
  return ENGLISH;
}

/** The language of a member's mail: their own choice, or the site's, or under `auto` the one that they last signed in with. */
export function mailLanguage(member: { language: string | null; lastLanguage: string | null }, site: string): string {
  return [member.language, site === AUTO ? member.lastLanguage : site].find(isLanguage) ?? ENGLISH;
}
