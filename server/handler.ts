import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { inLanguage } from '@/lib/core/language/scope';
import { logger } from '@/lib/core/runtime/logger';
import { pathOf, paths } from '@/lib/core/urls/paths';
import { imageResponse } from '@/lib/images/serve';
import { customCssResponse, iconResponse } from '@/lib/site/appearance';
import { MAX_UPLOAD_BYTES } from '@/lib/transfer/uploads/receive';
import { cacheable } from './cache/cacheable';
import { PageCache } from './cache/page-cache';
import type { Rendered } from './http/buffered-response';
import { carryPlace } from './http/carry-place';
import { tooLarge } from './http/error-response';
import { failure, health } from './http/failure';
import { freeFile } from './http/file-buffer';
import { typedInBody } from './http/form-fields';
import { choiceFor, lastKnownChoice, withVary } from './http/language';
import { loggable } from './http/path';
import { declaresMoreThan } from './http/read-body';
import { isCrossSite, refuseCrossSite } from './http/security';
import { encodeOnce, sendEncoded } from './http/send';
import type { LiveStreams } from './live/live-streams';
import { watchSources } from './live/source-changes';
import { subscribeToChanges, subscribeToRevisions } from './live/subscriptions';
import { Admission, cutOffIfStalled, type Capacity } from './load/admission';
import { MAX_SMALL_BYTES } from './load/body-budget';
import { isGone } from './load/hang-ups';
import { receive } from './load/receive';
import { busyResponse, countShedRequest } from './load/shed';
import { startMetrics } from './metrics';
import { answerOutsideBase, withBaseForMonitors } from './next/base-path';
import { withDecodablePath } from './next/protocol';
import type { Renderer } from './renderer';

const MEGABYTE = 1024 * 1024;
/** A refused upload may keep arriving for this long, so that the browser can read the refusal. */
const LINGER_MS = 2_000;

/** These responses are too large to buffer. Each counts as a body of `DOWNLOAD_BYTES`. */
const DOWNLOADS = [paths.downloadThread, paths.downloadAccount, paths.downloadSite];
const DOWNLOAD_BYTES = 4 * MEGABYTE;

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  admission: Admission;
}

/** Resolves to undefined if the response has been sent already. */
type Answer = Promise<Rendered | undefined>;

/** Decides who answers a request: a guard, the cache, a live stream or, when its turn comes, the renderer. */
export function createHandler(
  renderer: Renderer,
  streams: LiveStreams,
  capacity: Capacity,
  isDevelopment: boolean,
): RequestListener {
  const streamSourceChanges = isDevelopment ? watchSources() : undefined;
  const metrics = startMetrics(streams, capacity);
  const cache = new PageCache(renderer.render, capacity.queue, metrics?.countCacheLookup);

  async function read(exchange: Exchange): Answer {
    const { request, response, path } = exchange;
    const shared = isDevelopment ? undefined : cacheable(request);
    if (shared) return (await cache.serve(request, response, shared)) ? undefined : busyResponse(request);
    const imageName = paths.image.paramIn(path);
    const image = imageName && (await imageResponse(null, imageName, request.headers['if-none-match']));
    if (image) return image;
    if (paths.customCss.matches(path)) return customCssResponse(request.url ?? path);
    const icon = paths.ownIcon.matches(path) && (await iconResponse(request.url ?? path));
    if (icon) return icon;
    if (paths.health.matches(path)) return health();
    if (metrics && paths.metrics.matches(path)) return metrics.answer(request);
    if (paths.stream.matches(path)) return void streams.open(request, response, subscribeToRevisions(request));
    const streamedId = paths.postStream.idIn(path);
    if (streamedId) return void streams.open(request, response, await subscribeToChanges(request, streamedId));
    if (streamSourceChanges && paths.sourceChanges.matches(path)) return void streamSourceChanges(response);
    return carryPlace(request) ?? readInTurn(exchange);
  }

  async function readInTurn(exchange: Exchange): Answer {
    const { request, path, admission } = exchange;
    const isDownload = DOWNLOADS.some(({ matches }) => matches(path));
    if (isDownload && !(await admission.waitForLarge(DOWNLOAD_BYTES))) return busyResponse(request);
    if (!(await admission.waitForSlot(false))) return busyResponse(request);
    return translated(request, async () => {
      if (isDownload) return stream(exchange);
      // A HEAD is rendered as a GET, and Node omits the body.
      const rendered = await renderer.render(Object.assign(request, { method: 'GET' }), admission);
      // Unlike `no-store`, this lets the Back button show a thread as the reader left it, with its marks for new comments.
      if (rendered.status < 500 && (paths.post.idIn(path) ?? paths.comment.idIn(path)))
        rendered.headers['cache-control'] = 'private, no-cache';
      return rendered;
    });
  }

  /** A large response needs room in the budget. Without room it is dropped, and made again when there is some. */
  async function readWithinBudget(exchange: Exchange): Answer {
    const { request, admission } = exchange;
    const responseOrItsSize = await read(exchange).then(async (rendered) => {
      const encoded = rendered && (await encodeOnce(request, rendered));
      const bytes = encoded?.body.length ?? 0;
      return bytes <= MAX_SMALL_BYTES || (await admission.claimLarge(bytes)) ? encoded : bytes;
    });
    if (typeof responseOrItsSize !== 'number') return responseOrItsSize;
    const again = (await admission.waitForLarge(responseOrItsSize)) ? await read(exchange) : busyResponse(request);
    return again && encodeOnce(request, again);
  }

  async function change(exchange: Exchange): Answer {
    const { request, path, admission } = exchange;
    if (isCrossSite(request)) return refuseCrossSite(request);
    if (paths.importUpload.matches(path)) {
      if (declaresMoreThan(request, MAX_UPLOAD_BYTES + MEGABYTE)) return tooLarge(request, MAX_UPLOAD_BYTES);
      return (await admission.waitForSlot(true)) ? stream(exchange) : busyResponse(request);
    }
    const received = await receive(request, path, admission);
    if ('status' in received) return received;
    try {
      // A thread's update is posted, but only reads.
      if (await admission.waitForSlot(request.method !== 'OPTIONS' && !paths.updateThread.matches(path)))
        return await renderer.render(request, { ...received, releaseSlot: admission.releaseSlot });
      return busyResponse(request, isGone(request) ? [] : await typedInBody(request, received.body));
    } finally {
      Object.values(received.files ?? {}).forEach(freeFile);
    }
  }

  /** A stream goes at its client's pace, so it keeps no slot. */
  async function stream({ request, response, admission }: Exchange): Promise<undefined> {
    admission.releaseSlot();
    cutOffIfStalled(response);
    await renderer.stream(request, response);
  }

  async function answer(exchange: Exchange, isRead: boolean): Answer {
    const { request, response, path } = exchange;
    try {
      const outside = answerOutsideBase(request);
      if (isRead && !outside) return await readWithinBudget(exchange);
      const rendered = outside ?? (await translated(request, () => change(exchange)));
      return rendered && (await encodeOnce(request, rendered));
    } catch (error) {
      if (request.socket.destroyed) return undefined;
      logger.error({ err: error, method: request.method, path: loggable(path) }, 'request failed');
      if (response.headersSent) return void response.destroy();
      return encodeOnce(request, await inLanguage(lastKnownChoice(request).language, () => failure(request)));
    }
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    request.url = withBaseForMonitors(withDecodablePath(request.url ?? paths.home()));
    const { method = 'GET' } = request;
    const [path, admission, started] = [pathOf(request.url), new Admission(capacity, request), performance.now()];
    const isRead = method === 'GET' || method === 'HEAD';
    let encoded: Rendered | undefined;
    try {
      encoded = await answer({ request, response, path, admission }, isRead);
      if (encoded?.isShed && isGone(request)) return metrics?.countShed('client-gone');
      if (encoded) sendEncoded(response, encoded);
    } finally {
      admission.finish(isRead && encoded ? response : undefined);
    }
    if (!isRead && !request.complete) setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref();
    if (encoded?.isShed) {
      countShedRequest();
      metrics?.countShed('busy');
    }
    const ms = performance.now() - started;
    metrics?.countRequest(method, path, response.statusCode, ms);
    await encoded?.afterwards?.().catch((err: unknown) => logger.error({ err }, 'work after a response failed'));
    logger[isRead || encoded?.isShed || paths.updateThread.matches(path) ? 'debug' : 'info'](
      { method, path: loggable(path), status: response.statusCode, ms: Math.round(ms) },
      'request',
    );
  }

  return (request, response) => {
    handle(request, response).catch((error: unknown) => {
      logger.error({ err: error }, 'response failed');
      response.destroy();
    });
  };
}

/** Runs `answer` in the request's language. */
async function translated(request: IncomingMessage, answer: () => Answer): Answer {
  const choice = await choiceFor(request);
  const rendered = await inLanguage(choice.language, answer);
  return rendered && withVary(rendered, choice);
}
