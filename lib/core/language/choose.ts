// Language negotiation. The result is always an available language, whatever the client sends, so it is safe in a cache
// key.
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

/** Memoized, because an embed's language tag is matched on every request, even for a cached page. */
const expandedAvailable = memoized(expanded);

/** The closest available language to a BCP 47 tag: `de` for `de-AT`, `pt-BR` for `pt`, and none for `zh-TW`. */
export function closestLanguage(tag?: string | null, available = languages()): string | undefined {
  if (!tag || tag.length > MAX_TAG_LENGTH) return undefined;
  if (available.includes(tag)) return tag;
  const wanted = expanded(tag);
  const readable = available.filter((code) => {
    const { language, script } = expandedAvailable(code) ?? {};
    return wanted && language === wanted.language && script === wanted.script;
  });
  return readable.find((code) => expandedAvailable(code)?.region === wanted?.region) ?? readable[0];
}

/** The best available language for an `Accept-Language` header. */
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
