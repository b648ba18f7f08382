import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { parseId } from '@/lib/url';
import { FORM_BYTES } from '@/lib/limits';
import { log } from '@/lib/log';
import { checkDatabase, outageOf } from '@/lib/site/health';
import { UPLOAD_BYTES } from '@/lib/transfer/upload/receive';
import { excessIn } from './body-cost';
import type { Rendered } from './buffered-response';
import { cacheable } from './cacheable';
import type { LiveStreams } from './live-streams';
import type { NextApp } from './next-app';
import { PageCache } from './page-cache';
import { loggable, withDecodablePath } from './path';
import { plainAnswer, typedText } from './plain-page';
import { declaresMoreThan, readBody } from './read-body';
import { isCrossSite, refuseCrossSite, SECURITY_HEADERS } from './security';
import { send } from './send';

const MEGABYTE = 1024 * 1024;
const UPLOAD_PATH = '/admin/import/upload';
/** How long a refused upload may go on arriving, so that the browser gets to read the refusal. */
const LINGER_MS = 2_000;

/** Decides who answers a request: a guard, the cache, a live stream or Next. */
export function createHandler(next: NextApp, streams: LiveStreams, isDevelopment: boolean): RequestListener {
  const cache = new PageCache((request) => next.render(request));

  async function read(request: IncomingMessage, response: ServerResponse, path: string): Promise<Rendered | undefined> {
    const shared = isDevelopment ? undefined : cacheable(request);
    if (shared) return void (await cache.serve(request, response, shared));
    if (path === '/healthz') return health();
    const livePostId = parseId(/^\/posts\/(\d+)\/live$/.exec(path)?.[1]);
    if (livePostId) {
      const since = new URLSearchParams(request.url?.slice(path.length)).get('since');
      return void (await streams.open(request, response, livePostId, since));
    }
    if (path.endsWith('/download')) return stream(request, response);

    // Node leaves the body out of the answer to a HEAD.
    const rendered = await next.render(Object.assign(request, { method: 'GET' }));
    // Back then shows a thread as the reader left it, with its marks for new comments.
    if (/^\/(posts|comments)\/\d+$/.test(path)) rendered.headers['cache-control'] = 'private, no-cache';
    return rendered.status === 500 && !isDevelopment ? failure(request) : rendered;
  }

  async function change(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
  ): Promise<Rendered | undefined> {
    if (isCrossSite(request)) return refuseCrossSite(request);
    if (path === UPLOAD_PATH) {
      const isTooLarge = declaresMoreThan(request, UPLOAD_BYTES + MEGABYTE);
      return isTooLarge ? tooLarge(request, response, UPLOAD_BYTES) : stream(request, response);
    }
    const body = await readBody(request, FORM_BYTES);
    if (!body) return tooLarge(request, response, FORM_BYTES);
    const excess = await excessIn(request, body);
    if (excess) return plainAnswer(request, 413, 'Too large', excess.message, excess.typed);
    const rendered = await next.render(request, body);
    const isUnknownAction = rendered.headers['x-nextjs-action-not-found'] !== undefined;
    if (isDevelopment || (rendered.status !== 500 && !isUnknownAction)) return rendered;
    const failed = await failure(request, body);
    // With JavaScript the form is still on the screen, and Next's own answer is the one that its client expects.
    return request.headers['next-action']
      ? { ...rendered, status: isUnknownAction ? rendered.status : failed.status }
      : failed;
  }

  async function stream(request: IncomingMessage, response: ServerResponse): Promise<undefined> {
    response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
    await next.stream(request, response);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    request.url = withDecodablePath(request.url ?? '/');
    const { method = 'GET' } = request;
    const path = request.url.split('?', 1)[0] ?? '';
    const started = performance.now();
    const isRead = method === 'GET' || method === 'HEAD';
    const rendered = await (isRead ? read : change)(request, response, path).catch((error: unknown) => {
      if (request.socket.destroyed) return undefined;
      log.error({ err: error, method, path: loggable(path) }, 'request failed');
      return response.headersSent ? void response.destroy() : failure(request);
    });
    if (rendered) await send(request, response, rendered);
    const ms = Math.round(performance.now() - started);
    log[isRead ? 'debug' : 'info']({ method, path: loggable(path), status: response.statusCode, ms }, 'request');
  }

  return (request, response) => {
    handle(request, response).catch((error: unknown) => {
      log.error({ err: error }, 'response failed');
      response.destroy();
    });
  };
}

/** Why the database does not answer, if it does not. */
function databaseFault(): Promise<string | undefined> {
  return checkDatabase().then(
    () => undefined,
    (error: unknown) => outageOf(error) ?? 'the database does not answer',
  );
}

async function health(): Promise<Rendered> {
  const fault = await databaseFault();
  const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' };
  const body = JSON.stringify(fault ? { status: 'unavailable', reason: fault } : { status: 'ok' });
  return { status: fault ? 503 : 200, headers, body: Buffer.from(body) };
}

async function failure(request: IncomingMessage, body?: Buffer): Promise<Rendered> {
  const [fault, typed] = [await databaseFault(), await typedText(request, body)];
  if (fault)
    return plainAnswer(request, 503, 'Unavailable', `The site cannot answer, because ${fault}. Try again soon.`, typed);
  const cause = body ? 'The form may be from before an upgrade: load it anew.' : 'The cause is in the server’s log.';
  return plainAnswer(request, 500, 'Something went wrong', `The site could not do that. ${cause}`, typed);
}

function tooLarge(request: IncomingMessage, response: ServerResponse, bytes: number): Rendered {
  response.once('finish', () => setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref());
  return plainAnswer(request, 413, 'Too large', `The limit here is ${bytes / MEGABYTE} MB.`);
}
