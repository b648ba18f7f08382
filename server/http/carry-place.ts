// A comment's action links omit the reader's place in the thread, so that all readers can share its markup. This takes
// the place from the `Referer` header instead, and adds it to the action page's URL as the `back` parameter.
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

/** Redirects a browser to the URL with `back`. A request from the page's script is only rewritten. */
export function carryPlace(request: IncomingMessage): Rendered | undefined {
  const { url = '' } = request;
  const place = isActionPage(url) && !searchParamsOf(url).has('back') && placeOfReferrer(request);
  if (!place) return undefined;
  const location = keepingPlace(url, place);
  if (isFromScript(request)) return void (request.url = location);
  return { status: 307, headers: { location, 'cache-control': 'no-store' }, body: Buffer.alloc(0) };
}
