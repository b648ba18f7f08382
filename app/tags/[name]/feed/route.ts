import { xmlResponse } from '@/components/site/xml-response';
import { requestedTag } from '@/components/tags/requested-tag';
import { paths } from '@/lib/core/urls/paths';
import { tagFeed } from '@/lib/site/feeds';

export async function GET(): Promise<Response> {
  return xmlResponse(await tagFeed(requestedTag(paths.tagFeed)), 'application/atom+xml');
}
