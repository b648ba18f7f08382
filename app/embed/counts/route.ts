import { setImmediate as nextTurn } from 'node:timers/promises';
import { jsonForListedSites } from '@/components/embed/cors';
import { articleIn, findThreadOf } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';

const MAX_AT_ONCE = 50;

/** For each `url` and `key`: the number of comments, also in words, or null where there can be none. */
export async function GET(request: Request): Promise<Response> {
  const query = new URL(request.url).searchParams;
  const keys = query.getAll('key');
  const counts: (number | null)[] = [];
  for (const [index, url] of query.getAll('url').slice(0, MAX_AT_ONCE).entries()) {
    const found = await findThreadOf(articleIn({ url, key: keys[index] }));
    counts.push(found.ok ? (found.value?.commentCount ?? 0) : null);
    await nextTurn();
  }
  const labels = counts.map((count) =>
    count === null ? null : t('{comments, plural, one {# comment} other {# comments}}', { comments: count }),
  );
  return jsonForListedSites(request, { counts, labels });
}
