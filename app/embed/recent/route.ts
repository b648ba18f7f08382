import { jsonForListedSites } from '@/components/embed/cors';
import { queryOf } from '@/components/ui/route';
import { loadRecentComments } from '@/lib/embed/recent';
import { queryId, queryText } from '@/lib/url';

const USUAL_COUNT = 5;

/** The newest comments under the articles of `site`. */
export async function GET(request: Request): Promise<Response> {
  const query = queryOf(request);
  const comments = await loadRecentComments(queryText(query, 'site'), queryId(query, 'count') ?? USUAL_COUNT);
  if (comments) return jsonForListedSites(request, { comments });
  return jsonForListedSites(request, { message: 'That site may not embed comments.' }, 403);
}
