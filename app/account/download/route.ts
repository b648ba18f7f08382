import { Readable } from 'node:stream';
import { viewerOrLogin } from '@/components/account/viewer';
import { refusedDownload } from '@/components/site/heavy-request';
import { downloadOwnData } from '@/lib/accounts/own-data';

export async function GET(): Promise<Response> {
  const refused = await refusedDownload();
  if (refused) return refused;
  const data = await downloadOwnData(await viewerOrLogin());
  if (!data.ok) return new Response(data.message, { status: 503 });
  const headers = {
    'content-type': 'application/json; charset=utf-8',
    'content-disposition': 'attachment; filename="my-data.json"',
    'cache-control': 'private, no-store',
  };
  return new Response(Readable.toWeb(Readable.from(data.value, { objectMode: false })) as ReadableStream, { headers });
}
