import { claimUrlKey, unnormalisedUrlKeys } from '@/db/queries/posts/articles';
import { reader, transaction } from '@/db/engine/connection';
import { pageKey } from '../core/urls/url-key';

/**
 * Converts the `urlKey` of posts from an earlier release, or its export, to a `pageKey`. If two posts would get the
 * same one, the second keeps its old key and is found by that exact URL.
 */
export async function rekeyArticles(): Promise<void> {
  for (const [postId, key] of await unnormalisedUrlKeys(reader())) {
    if (pageKey(key) !== key) await transaction((tx) => claimUrlKey(tx, postId, pageKey(key)));
  }
}
