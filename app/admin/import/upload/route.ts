import { currentViewer, loginPath } from '@/components/account/viewer';
import { receiveUpload, MAX_UPLOAD_BYTES } from '@/lib/transfer/uploads/receive';
import { paths } from '@/lib/core/urls/paths';

/**
 * Drains the upload. Browsers send the whole file before reading the response, and would show a connection reset
 * instead of the error.
 */
async function skipBody({ body, bodyUsed }: Request): Promise<void> {
  if (!body || bodyUsed) return;
  let length = 0;
  for await (const chunk of body) if ((length += chunk.length) > MAX_UPLOAD_BYTES) return;
}

function seeOther(location: string, headers = {}): Response {
  return new Response(null, { status: 303, headers: { location, ...headers } });
}

/** A route handler rather than an action, because Next would hold an action's whole file in memory. */
export async function POST(request: Request): Promise<Response> {
  const contentType = request.headers.get('content-type') ?? '';
  const result = await receiveUpload(await currentViewer(), { contentType, body: request.body ?? [] });
  if (result.ok) return seeOther(paths.importJob(result.value));
  await skipBody(request);
  // Closes the connection, because it cannot be reused while part of the body is unread.
  const headers = { connection: 'close' };
  if (result.code === 'signed-out') return seeOther(loginPath(paths.adminImport()), headers);
  if (result.code === 'forbidden') return new Response(`${result.message}\n`, { status: 403, headers });
  return seeOther(paths.adminImport({ fault: result.field ?? 'storage' }), headers);
}

export function GET(): Response {
  return seeOther(paths.adminImport());
}
