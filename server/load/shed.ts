// The answer to a request that the server is too busy for, and the count of those.
import type { IncomingMessage } from 'node:http';
import { inLanguage } from '@/lib/core/language/scope';
import { BUSY_RETRY_SECONDS, busyMessage } from '@/lib/core/runtime/limiter';
import { logger } from '@/lib/core/runtime/logger';
import { recordShedRequests } from '@/lib/site/shed';
import type { Rendered } from '../http/buffered-response';
import { errorResponse } from '../http/error-response';
import { lastKnownChoice } from '../http/language';
import { isGone } from './hang-ups';

/** A flood costs one write and one line of the log in this time. */
const RECORD_EVERY_MS = 3_000;

/** `typed` is the text of a form, to show again. */
export function busyResponse(request: IncomingMessage, typed?: string[]): Rendered {
  if (isGone(request)) return { status: 503, headers: {}, body: Buffer.alloc(0), isShed: true };
  const { headers, ...response } = inLanguage(lastKnownChoice(request).language, () =>
    errorResponse(request, 503, busyMessage(), typed),
  );
  return { ...response, headers: { ...headers, 'retry-after': String(BUSY_RETRY_SECONDS) }, isShed: true };
}

let unrecorded = 0;

export function countShedRequest(): void {
  if (unrecorded++ > 0) return;
  setTimeout(() => {
    const count = unrecorded;
    unrecorded = 0;
    logger.warn({ count }, 'the server was too busy for some requests');
    recordShedRequests(count).catch((err: unknown) => logger.error({ err }, 'shed requests were not recorded'));
  }, RECORD_EVERY_MS).unref();
}
