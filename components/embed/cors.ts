import { loadSettings } from '@/lib/core/settings/settings';

/** JSON that the pages of listed sites may read. */
export async function jsonForListedSites(request: Request, value: object, status = 200): Promise<Response> {
  const origin = request.headers.get('origin') ?? '';
  const isListed = (await loadSettings()).embedOrigins.includes(origin);
  const headers = {
    'cache-control': 'no-cache',
    vary: 'origin',
    ...(isListed && { 'access-control-allow-origin': origin }),
  };
  return Response.json(value, { status, headers });
}
