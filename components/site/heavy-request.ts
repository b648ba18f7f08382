// Applies the rate limit on searches, filters, previews and downloads to the current request.
import { countHeavyRequest } from '@/lib/access/heavy-requests';
import { currentRequest } from '@/lib/core/request';
import type { ThreadOptions } from '@/lib/thread/options';
import type { Refusal } from '@/lib/core/use-case';
import { threadViewer } from '../embed/frame-session';

/** Call it once, before the work. If it refuses, a page or a form is answered with status 429. */
export async function heavyRequestRefusal(): Promise<Refusal | undefined> {
  const request = currentRequest();
  const refusal = await countHeavyRequest(await threadViewer(), request.ip);
  if (refusal) request.retryAfter = refusal.retryAfter;
  return refusal;
}

/** A thread without a filter is never limited. */
export async function filterRefusal({ filter }: ThreadOptions): Promise<Refusal | undefined> {
  return filter && heavyRequestRefusal();
}

/** The response to send instead of a download, if the limit refuses it. */
export async function refusedDownload(): Promise<Response | undefined> {
  const refusal = await heavyRequestRefusal();
  if (!refusal) return undefined;
  const headers = { 'retry-after': String(refusal.retryAfter), 'cache-control': 'private, no-store' };
  return new Response(`${refusal.message}\n`, { status: 429, headers });
}
