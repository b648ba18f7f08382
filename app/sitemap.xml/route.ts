import { xmlResponse } from '@/components/site/xml-response';
import { queryOf } from '@/components/ui/route';
import { queryId } from '@/lib/core/urls/url';
import { sitemap } from '@/lib/site/sitemap';

export const dynamic = 'force-dynamic';

export async function GET(request: Request): Promise<Response> {
  return xmlResponse(await sitemap(queryId(queryOf(request), 'page')), 'application/xml');
}
