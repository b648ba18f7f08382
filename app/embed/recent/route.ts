import { jsonForListedSites } from '@/components/embed/cors';
import { queryOf } from '@/components/ui/route';
import { loadRecentComments } from '@/lib/embed/recent';
import { t, translator } from '@/lib/core/language/translate';
import { queryId, queryText } from '@/lib/core/urls/url';

const USUAL_COUNT = 5;

/** The messages that public/recent.js shows. It fills in the byline's placeholders itself. */
function messages(): object {
  const { language, direction } = translator();
  const byline = t('{author} on {title}', { author: '{author}', title: '{title}' });
  return { language, direction, byline, none: t('No comments yet.') };
}

/** The newest comments under the articles of `site`. */
export async function GET(request: Request): Promise<Response> {
  const query = queryOf(request);
  const comments = await loadRecentComments(queryText(query, 'site'), queryId(query, 'count') ?? USUAL_COUNT);
  if (comments) return jsonForListedSites(request, { comments, words: messages() });
  return jsonForListedSites(request, { message: t('That site may not embed comments.') }, 403);
}
