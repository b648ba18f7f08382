// What the server and the pages tell each other about the request in hand, which Next has no channel for.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { FormAnswer } from './background';
import { perProcess } from './per-process';

export interface RequestContext {
  /** The client's real IP. */
  readonly ip: string;
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  /** `next` is Next's own client, in a page of an earlier release that was left open during an upgrade. */
  readonly sender: 'browser' | 'script' | 'next';
  /** Set by a page. Next's own `notFound()` leaves the page blank for a reader without JavaScript. */
  status?: number;
  /** Set when a rate limit has refused the request, in seconds. The server then answers with 429 and `Retry-After`. */
  retryAfter?: number;
  /** Set by the one page that may be framed: the origins that may do it. */
  frameAncestors?: string[];
  /** The comments, which the server puts into the document's empty `#thread` after Next has made the rest. */
  threadHtml?: Buffer;
  /** Set by an action whose form the script sent. The server answers with this, whatever Next has made. */
  formAnswer?: Promise<FormAnswer>;
}

export const requests = perProcess('requests', () => new AsyncLocalStorage<RequestContext>());

export function currentRequest(): RequestContext {
  const context = requests.getStore();
  if (!context) throw new Error('This request did not come through "thicket serve".');
  return context;
}
