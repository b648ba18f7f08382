import { queryText, type Query } from '@/lib/core/urls/url';
import { listedUrl } from '@/lib/embed/page';
import { siteSettings } from '../site/settings';

/** The URL of the article to return to after writing. Only listed sites count, which prevents an open redirect. */
export async function articleReturnUrl(query: Query): Promise<string | undefined> {
  const back = queryText(query, 'back');
  return back ? listedUrl(back, await siteSettings()) : undefined;
}
