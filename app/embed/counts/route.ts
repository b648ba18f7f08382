import { jsonForListedSites } from '@/components/embed/cors';
import { articleIn, commentCountsOf } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';

const MAX_AT_ONCE = 50;

/** For each `url` and `key`: the number of comments and its label, or null if the page cannot have a thread. */
export async function GET(request: Request): Promise<Response> {
  const query = new URL(request.url).searchParams;
  const keys = query.getAll('key');
  const urls = query.getAll('url').slice(0, MAX_AT_ONCE);
  const counts = await commentCountsOf(urls.map((url, index) => articleIn({ url, key: keys[index] })));
  const labels = counts.map((count) =>
    count === null ? null : t('{comments, plural, one {# comment} other {# comments}}', { comments: count }),
  );
  return jsonForListedSites(request, { counts, labels });
}
