// Works out where a page is after its blog has moved.
import { t } from '../core/language/translate';
import { pathKey, siteKey, typedWebUrl, webPath } from '../core/urls/url-key';
import { refuse } from '../core/use-case';

const MAX_PREFIX_LENGTH = 1_000;

/** The start of a URL. Without an origin it is the start of a path. */
export interface Prefix {
  origin?: string;
  /** Empty, or such as "/blog". */
  folder: string;
}

export function parsePrefix(typed: string, field: 'from' | 'to'): Prefix {
  const text = typed.trim();
  const url = typedWebUrl(text);
  const path = text.length <= MAX_PREFIX_LENGTH && !text.startsWith('//') ? webPath(url ?? text) : undefined;
  if (!path || /[?#*]/.test(path)) {
    refuse(
      'invalid',
      field === 'from'
        ? t('The old place must be a URL such as https://blog.example.com or a path such as /blog, without ?, # or *.')
        : t('The new place must be a URL such as https://blog.example.com or a path such as /blog, without ?, # or *.'),
      field,
    );
  }
  return { origin: url && new URL(url).origin, folder: path.replace(/\/+$/, '') };
}

/**
 * Returns the rest of the page's path after the prefix, or undefined if it does not match. Only whole segments match.
 */
function restAfter({ folder }: Prefix, page: string): string | undefined {
  const [, path = '', tail = ''] = /^([^?#]*)(.*)$/s.exec(webPath(page) ?? '') ?? [];
  const segments = path.replace(/\/{2,}/g, '/').split('/');
  const start = segments.slice(0, folder.split('/').length).join('/');
  return pathKey(start || '/') === pathKey(folder || '/') && !/\/index\.\w+$/.test(start)
    ? segments.join('/').slice(start.length) + tail
    : undefined;
}

export interface Page {
  /** Its URL, or its path. */
  url: string;
  isFoundByPath: boolean;
}

/**
 * Returns the page's new location, or undefined if it does not move. If `from` has no origin, it matches pages that are
 * found by path; if `to` has none either, it also matches pages on `origins`. If `to` has no origin, each page keeps
 * its own.
 */
export function relocated(page: Page, from: Prefix, to: Prefix, origins: string[]): Page | undefined {
  const site = siteKey(page.url);
  const isOfSite = from.origin
    ? site === siteKey(from.origin)
    : page.isFoundByPath || (!to.origin && origins.map(siteKey).includes(site));
  const rest = isOfSite ? restAfter(from, page.url) : undefined;
  if (rest === undefined) return undefined;

  // When /blog becomes /blog/archive, a second run must not move the same pages again.
  const staysOnSite = !to.origin || siteKey(to.origin) === site;
  if (staysOnSite && to.folder.length > from.folder.length && restAfter(to, page.url) !== undefined) return undefined;

  const origin = to.origin ?? (site ? new URL(page.url).origin : '');
  const path = to.folder + rest;
  const moved = {
    url: origin + (path.startsWith('/') ? path : `/${path}`),
    isFoundByPath: page.isFoundByPath && !to.origin,
  };
  return moved.url === page.url && moved.isFoundByPath === page.isFoundByPath ? undefined : moved;
}
