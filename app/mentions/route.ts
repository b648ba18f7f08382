import { threadViewer } from '@/components/embed/frame-session';
import { jsonResponse } from '@/components/form/respond';
import { queryOf } from '@/components/ui/route';
import { mentionableNames } from '@/lib/comments/mentionable';
import { queryId, queryText } from '@/lib/core/urls/url';

export async function GET(request: Request): Promise<Response> {
  const query = queryOf(request);
  const thread = { postId: queryId(query, 'post'), commentId: queryId(query, 'comment') };
  return jsonResponse({ names: await mentionableNames(await threadViewer(), queryText(query, 'start'), thread) });
}
