// Per-request state that the server and the pages share. Next has no way to pass it.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { FormAnswer } from './browser-protocol';
import { perProcess } from './runtime/per-process';

export const FILE_FIELDS = ['image', 'logo', 'icon'] as const;
export type FileField = (typeof FILE_FIELDS)[number];
export type FormFiles = Partial<Record<FileField, Buffer>>;

export interface RequestContext {
  /** The client's real IP. */
  readonly ip: string;
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  /** `next` is Next's own client, in a page of an earlier release that was left open during an upgrade. */
  readonly sender: 'browser' | 'script' | 'next';
  /** Whether this is an article's frame, or a request by the script in one. */
  readonly isFrame: boolean;
  readonly userAgent?: string;
  /** The uploaded files by field name, which the server has taken out of the body. A body that is an image is `image`. */
  readonly files?: FormFiles;
  /** Set by a page. Next's own `notFound()` leaves the page blank for a reader without JavaScript. */
  status?: number;
  /** Set when a rate limit has refused the request, in seconds. The server then answers with 429 and `Retry-After`. */
  retryAfter?: number;
  /** Set when a full queue has refused the request. The server then answers with 503 and `Retry-After`. */
  isShed?: boolean;
  /** Lets the server start another request, while this one waits for something slow. */
  readonly releaseSlot?: () => void;
  /** The origins that may frame the page. Set only by pages that can be embedded. */
  frameAncestors?: string[];
  /** The text of the page's `<style>`, which its policy must allow. */
  inlineStyle?: string;
  /** Set by a page that needs the script for passkeys. */
  hasPasskeyForm?: boolean;
  /** Tags that the server adds at the end of `<head>`. */
  headHtml?: string;
  /** The comments' HTML. The server inserts it into the empty `#thread` after Next has rendered the rest. */
  threadHtml?: Buffer[];
  /** Runs after the response is sent. Next's own `after` would run while the server is still compressing it. */
  afterwards?: () => Promise<void>;
  /** Set by an action whose form was sent by the script. The server sends this instead of Next's response. */
  formAnswer?: Promise<FormAnswer>;
}

export const requests = perProcess('requests', () => new AsyncLocalStorage<RequestContext>());

export function currentRequest(): RequestContext {
  const context = requests.getStore();
  if (!context) throw new Error('This request did not come through "thicket serve".');
  return context;
}
