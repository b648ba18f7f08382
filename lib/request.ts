// What the server and the pages tell each other about the request in hand, which Next has no channel for.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { perProcess } from './per-process';

export interface RequestContext {
  /** The client's real network address. */
  readonly address: string;
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  /** False when the browser asked for Next's payload instead of a page. */
  readonly wantsDocument: boolean;
  /** Set by a page. Next's own `notFound()` leaves the page blank for a reader without JavaScript. */
  status?: number;
  /** The comments' HTML, on its way from a server component to the document. */
  threadHtml?: string;
}

/** The server fills this in. Nothing is imported from Node here, so client components can use it while on the server. */
export const requests = perProcess<{ storage?: AsyncLocalStorage<RequestContext> }>('requests', () => ({}));

export function currentRequest(): RequestContext {
  const context = requests.storage?.getStore();
  if (!context) throw new Error('This request did not come through "thicket serve".');
  return context;
}
