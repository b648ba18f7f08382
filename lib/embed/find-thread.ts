// Decides which thread a page of another site shows.
import type { Db } from '@/db/engine/engine';
import { postsWithEmbedKey, postsWithUrlKeys, type PostHead } from '@/db/queries/posts/posts';
import { isPathKey, isPreviewUrl, pageKey, pathKey, siteKey, urlKey } from '../core/urls/url-key';

/**
 * Finds a thread by its embed key, else by its URL, else by its path alone. When a key is given, the URL matches only
 * posts without a key, so that one page can hold several threads. `origins` are those that may embed threads.
 */
export async function threadOfPage(
  db: Db,
  { url, key }: { url: string; key?: string },
  origins: string[],
): Promise<PostHead | undefined> {
  const [keyed] = key ? await postsWithEmbedKey(db, key) : [];
  if (keyed) return keyed;

  const [exact, path] = [urlKey(url) ?? '', pathKey(url)];
  // Some comment systems store a path without its extension.
  const keys = [exact, pageKey(exact), path, path.replace(/\.html?$/, '')];
  const posts = (await postsWithUrlKeys(db, keys, Boolean(key))).filter(
    (post) => !isPathKey(post.urlKey ?? '') || !isOfOtherSite(post.url, url, origins),
  );
  return keys.flatMap((wanted) => posts.filter((post) => post.urlKey === wanted))[0];
}

/**
 * Whether a thread that was matched by path belongs to another allowed site. Only that site and local previews may show
 * it.
 */
export function isOfOtherSite(threadUrl: string | null, pageUrl: string, origins: string[]): boolean {
  const site = siteKey(threadUrl);
  return site !== siteKey(pageUrl) && origins.map(siteKey).includes(site) && !isPreviewUrl(pageUrl);
}
