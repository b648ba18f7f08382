import { takeHandover } from '@/lib/embed/handover';
import { signInWithHostToken } from '@/lib/embed/host-token';
import { t } from '@/lib/core/language/translate';
import { currentRequest } from '@/lib/core/request';
import { STATUSES } from '@/lib/core/use-case';
import { field, jsonResponse } from '../form/respond';
import { frameViewer, replaceFrameSession } from './frame-session';

/**
 * Signs a frame in with a popup's `code` or its host's `token`. An empty token means that the host's user has signed
 * out. With neither field, it only reports whether the browser sent the frame's cookie.
 */
export async function sessionResponse(http: Request): Promise<Response> {
  if (!currentRequest().isFrame) return jsonResponse({ problem: t('Only an article’s frame can ask for this.') }, 400);
  const [form, viewer] = [await http.formData().catch(() => new FormData()), await frameViewer()];
  const [code, token] = [field(form, 'code'), field(form, 'token')];
  const result = code ? await takeHandover(code) : token ? await signInWithHostToken(token, viewer) : undefined;
  const next = result?.ok ? result.value : undefined;
  // A host's user stays signed in only while the host vouches for them.
  const ends = viewer?.kind === 'host' && form.has('token') && (!result || (!result.ok && result.code === 'invalid'));
  if (next || ends) await replaceFrameSession(next);
  if (result && !result.ok && !ends) return jsonResponse({ problem: result.message }, STATUSES[result.code]);
  return jsonResponse({ session: { isPresent: viewer !== null, isChanged: next !== undefined || ends } });
}
