import { Readable } from 'node:stream';
import { viewerOrLogin } from '@/components/account/viewer';
import { queryOf } from '@/components/ui/route';
import { takeDownload } from '@/lib/transfer/backup/download';
import { queryText } from '@/lib/core/urls/url';
import { STATUSES } from '@/lib/core/use-case';

const PRIVATE = { 'cache-control': 'private, no-store' };

export async function GET(request: Request): Promise<Response> {
  const query = queryOf(request);
  const taken = await takeDownload(
    await viewerOrLogin(),
    queryText(query, 'what'),
    queryText(query, 'token'),
    request.signal,
  );
  if (!taken.ok) return new Response(`${taken.message}\n`, { status: STATUSES[taken.code], headers: PRIVATE });
  const { fileName, bytes, body } = taken.value;
  if (request.signal.aborted) body.destroy();
  const headers = {
    ...PRIVATE,
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename="${fileName}"`,
    ...(bytes && { 'content-length': String(bytes) }),
  };
  // The queue is limited by chunk count. By default the stream would read thousands of chunks ahead of a slow client.
  return new Response(Readable.toWeb(body, { strategy: { highWaterMark: 4 } }) as ReadableStream, { headers });
}

/** Without this, Next would run `GET` for a HEAD request, which uses up the link and starts an export. */
export function HEAD(): Response {
  return new Response(null, { status: 405, headers: { allow: 'GET' } });
}
