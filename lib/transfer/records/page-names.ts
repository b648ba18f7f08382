// Comment systems name a page by its URL, by its path alone, or by a key that the site's owner chose.
import { threadKey, webPath, webUrl, withoutAnchor } from '@/lib/core/urls/url-key';

/** File extensions, which would otherwise look like a top-level domain. */
const FILE_ENDING = /\.([sx]?html?|php|aspx?|jsp|md)$/i;

/** Parses the text as a URL or a path. A URL may lack its scheme, and a path its first slash. */
export function pageIn(text: string | undefined): string | undefined {
  const name = withoutAnchor(text?.trim() ?? '');
  if (/^https?:\/\//i.test(name)) return webUrl(name);
  const [, host = ''] = /^(?:\/\/)?((?:[\p{L}\d-]+\.)+\p{L}{2,})(?::\d+)?(?:[/?]|$)/u.exec(name) ?? [];
  if (host && !FILE_ENDING.test(host)) return webUrl(`https://${name.replace(/^\/\//, '')}`);
  if (name.startsWith('/')) return webPath(name);
  return !/[\s:]/.test(name) && (name.includes('/') || FILE_ENDING.test(name)) ? webPath(`/${name}`) : undefined;
}

/** Returns a key that is equal for all spellings of a page's name. */
export function keyOfPageName(name: string): string {
  const page = pageIn(name);
  return page === undefined ? `key ${name.normalize()}` : threadKey(page);
}
