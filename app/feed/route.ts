import { xmlResponse } from '@/components/site/xml-response';
import { siteFeed } from '@/lib/site/feeds';

export async function GET(): Promise<Response> {
  return xmlResponse(await siteFeed(), 'application/atom+xml');
}
