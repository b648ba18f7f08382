import { viewerOrLogin } from '@/components/account/viewer';
import { collectOwnData } from '@/lib/accounts/own-data';

export async function GET(): Promise<Response> {
  const data = await collectOwnData(await viewerOrLogin());
  if (!data.ok) return new Response(data.message, { status: 503 });
  const headers = {
    'content-type': 'application/json; charset=utf-8',
    'content-disposition': 'attachment; filename="my-data.json"',
    'cache-control': 'private, no-store',
  };
  return new Response(JSON.stringify(data.value, null, 2), { headers });
}
