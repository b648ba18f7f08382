import { queryText, type Query } from '@/lib/core/urls/url';
import { listedUrl } from '@/lib/embed/page';
import { siteSettings } from '../site/settings';

/** The article that a reader came from to write, if it is on a listed site. Nobody is sent anywhere else. */
export async function wayBack(query: Query): Promise<string | undefined> {
  const back = queryText(query, 'back');
  return back ? listedUrl(back, await siteSettings()) : undefined;
}
