// Comment systems name a page by its URL, by its path alone, or by a key that the site's owner chose.
import { threadKey, webPath, webUrl, withoutAnchor } from '@/lib/core/urls/url-key';

/** These would pass for the last part of a host's name. */
const FILE_ENDING = /\.([sx]?html?|php|aspx?|jsp|md)$/i;

/** The URL or the path that the text is. A URL may lack its scheme, and a path its first slash. */
export function pageIn(text: string | undefined): string | undefined {
  const name = withoutAnchor(text?.trim() ?? '');
  if (/^https?:\/\//i.test(name)) return webUrl(name);
  const [, host = ''] = /^(?:\/\/)?((?:[\p{L}\d-]+\.)+\p{L}{2,})(?::\d+)?(?:[/?]|$)/u.exec(name) ?? [];
  if (host && !FILE_ENDING.test(host)) return webUrl(`https://${name.replace(/^\/\//, '')}`);
  if (name.startsWith('/')) return webPath(name);
  return !/[\s:]/.test(name) && (name.includes('/') || FILE_ENDING.test(name)) ? webPath(`/${name}`) : undefined;
}

/** The same for all spellings of one page's name. */
export function keyOfPageName(name: string): string {
  const page = pageIn(name);
  return page === undefined ? `key ${name.normalize()}` : threadKey(page);
}
