import { OUTLINE_FIELD, type FormAnswer } from '@/lib/background';
import { parseUpdateRequest } from '@/lib/thread/page-state';
import { optionsOf } from '@/lib/thread/update';
import { threadViewer } from '../embed/frame-session';
import { filterRefusal } from '../site/heavy-request';
import { field } from '../ui/respond';
import { renderUpdate } from './update';

function answer(body: FormAnswer, status = 200): Response {
  return Response.json(body, { status, headers: { 'cache-control': 'private, no-store' } });
}

/** The answer has no update if the page must be loaded again. */
export async function updateResponse(postId: number, http: Request): Promise<Response> {
  const request = parseUpdateRequest(field(await http.formData().catch(() => new FormData()), OUTLINE_FIELD));
  if (request?.state.postId !== postId) return answer({}, 400);
  const refusal = await filterRefusal(optionsOf(request.state));
  if (refusal) return answer({ problem: refusal.message });
  return answer({ update: await renderUpdate(await threadViewer(), request) });
}
