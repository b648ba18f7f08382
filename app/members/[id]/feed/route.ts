import { xmlResponse } from '@/components/site/xml-response';
import { idOf, type IdProps } from '@/components/ui/route';
import { memberFeed } from '@/lib/site/feeds';

export async function GET(_request: Request, props: IdProps): Promise<Response> {
  return xmlResponse(await memberFeed(await idOf(props)), 'application/atom+xml');
}
