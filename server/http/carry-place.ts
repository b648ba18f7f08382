// A thread's links to its actions say nothing of the reader's place, so that all readers share each comment's markup.
// The browser names the page that a link was on, and here that becomes the `back` parameter of the action's page.
import type { IncomingMessage } from 'node:http';
import { searchParamsOf } from '@/lib/core/urls/paths';
import { isActionPage, keepingPlace, placeIn } from '@/lib/thread/place';
import type { Rendered } from './buffered-response';
import { ownHosts } from './client';
import { isFromScript } from './sender';

function placeOfReferrer(request: IncomingMessage): string | undefined {
  const { referer = '' } = request.headers;
  const url = URL.canParse(referer) ? new URL(referer) : undefined;
  return url && ownHosts(request).includes(url.host) ? placeIn(url.pathname + url.search) : undefined;
}

/** Redirects a browser to the same page with the place in its URL. The script has no address bar, and needs no redirect. */
export function carryPlace(request: IncomingMessage): Rendered | undefined {
  const { url = '' } = request;
  const place = isActionPage(url) && !searchParamsOf(url).has('back') && placeOfReferrer(request);
  if (!place) return undefined;
  const location = keepingPlace(url, place);
  if (isFromScript(request)) return void (request.url = location);
  return { status: 307, headers: { location, 'cache-control': 'no-store' }, body: Buffer.alloc(0) };
}
