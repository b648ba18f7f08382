// In JSON, the keys above a list of rows may name its page, or only a part of the file.
import { isObject, type JsonObject } from '@/lib/transfer/parsing/json';
import { statusNamed } from './cells';
import { plainName } from './columns';
import { labelOf } from './json-cells';
import { isClearlyPage } from './posts';

const SITE = /^https?:\/\/[^/]+\/?$|^[\w-]+(\.[\w-]+)+$/;

export interface KeysAbove {
  /** The keys that distinguish this list from its siblings. */
  outerKey?: string;
  /** The nearest key without siblings, used only if there is no `outerKey`. */
  loneKey?: string;
  stateKey?: string;
}

/** The state that a key such as "spam" or "approved_comments" names. A short word such as "no" may be a language. */
export function stateIn(key: string): string | undefined {
  const word = plainName(key).replace(/comments?/, '');
  return word.length > 3 && !isClearlyPage(key) && statusNamed(word) ? word : undefined;
}

/**
 * Returns the keys for an object's contents. Its own name or path replaces the outer key, unless only that is a page.
 */
export function keysInside(holder: JsonObject, { outerKey, loneKey }: KeysAbove): KeysAbove {
  const label = labelOf(holder);
  const keepsKey = label === undefined || (isClearlyPage(outerKey ?? '') && !isClearlyPage(label));
  return { outerKey: keepsKey ? outerKey : label, loneKey };
}

/** `siblings` says what is beside the value: nothing, only parts without comments, or other comments. */
export function keysUnder(
  [key, value]: [string, unknown],
  siblings: 'none' | 'other parts' | 'comments',
  { outerKey, loneKey }: KeysAbove,
): KeysAbove {
  const onlyWraps = siblings === 'other parts' && (isObject(value) || isClearlyPage(outerKey ?? ''));
  if ((siblings === 'none' || onlyWraps) && !isClearlyPage(key)) return { outerKey, loneKey: key };
  if (outerKey === undefined) return { outerKey: key, loneKey };
  const isOnSite = SITE.test(outerKey) && key.startsWith('/');
  return { outerKey: isOnSite ? outerKey.replace(/\/$/, '') + key : `${outerKey} ${key}`, loneKey };
}
