import { currentViewer } from '@/components/account/viewer';
import { viewerOfFrameCookie } from '@/components/embed/frame-session';
import { authenticate } from '@/lib/api/handle';
import { imageResponse } from '@/lib/images/serve';
import { t } from '@/lib/core/language/translate';
import { attempt } from '@/lib/core/use-case';

/** Serves images that are not public, such as held ones. The server answers for public images before Next. */
export async function GET(request: Request, { params }: { params: Promise<{ name: string }> }): Promise<Response> {
  const { name } = await params;
  const byToken = await attempt(() => authenticate(request));
  // A request for an image does not say whether it comes from a frame.
  for (const viewer of [await currentViewer(), await viewerOfFrameCookie(), byToken.ok && byToken.value]) {
    const answer = viewer && (await imageResponse(viewer, name, request.headers.get('if-none-match')));
    if (answer) return new Response(answer.status === 304 ? null : new Uint8Array(answer.body), answer);
  }
  const headers = { 'cache-control': 'private, no-store' };
  return new Response(`${t('That image does not exist, or has been deleted.')}\n`, { status: 404, headers });
}
