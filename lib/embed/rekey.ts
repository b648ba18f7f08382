import { claimUrlKey, keysWithSpellings } from '@/db/queries/posts/articles';
import { reader, transaction } from '@/db/engine/connection';
import { pageKey } from '../core/urls/url-key';

/**
 * Gives its `pageKey` to each post that came with a `urlKey`, from an earlier release or its export. Where two such
 * posts are one page's, the other keeps its key, and is still found by that exact spelling.
 */
export async function rekeyArticles(): Promise<void> {
  for (const [postId, key] of await keysWithSpellings(reader())) {
    if (pageKey(key) !== key) await transaction((tx) => claimUrlKey(tx, postId, pageKey(key)));
  }
}
