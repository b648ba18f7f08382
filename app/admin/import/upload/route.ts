import { currentViewer, loginPath } from '@/components/account/viewer';
import { withQuery } from '@/lib/address';
import { receiveUpload } from '@/lib/transfer/upload/receive';

const FORM = '/admin/import';

function seeOther(location: string): Response {
  return new Response(null, { status: 303, headers: { location } });
}

/** A route handler rather than an action, because Next would hold an action's whole file in memory. */
export async function POST(request: Request): Promise<Response> {
  const contentType = request.headers.get('content-type') ?? '';
  const result = await receiveUpload(await currentViewer(), { contentType, body: request.body ?? [] });
  if (result.ok) return seeOther(`${FORM}/${result.value}`);
  if (result.code === 'signed-out') return seeOther(loginPath(FORM));
  if (result.code === 'forbidden') return new Response(`${result.message}\n`, { status: 403 });
  return seeOther(withQuery(FORM, { fault: result.field ?? 'storage' }));
}

export function GET(): Response {
  return seeOther(FORM);
}
