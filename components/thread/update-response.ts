import { OUTLINE_FIELD } from '@/lib/core/browser-protocol';
import { parseUpdateRequest } from '@/lib/thread/page-state';
import { optionsOf } from '@/lib/thread/update';
import { threadViewer } from '../embed/frame-session';
import { filterRefusal } from '../site/heavy-request';
import { field, jsonResponse } from '../form/respond';
import { renderUpdate } from './update';

/** The answer has no update if the page must be loaded again. */
export async function updateResponse(postId: number, http: Request): Promise<Response> {
  const request = parseUpdateRequest(field(await http.formData().catch(() => new FormData()), OUTLINE_FIELD));
  if (request?.state.postId !== postId) return jsonResponse({}, 400);
  const refusal = await filterRefusal(optionsOf(request.state));
  if (refusal) return jsonResponse({ problem: refusal.message });
  return jsonResponse({ update: await renderUpdate(await threadViewer(), request) });
}
