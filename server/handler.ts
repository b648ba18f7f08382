import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { imageResponse } from '@/lib/images/serve';
import { MAX_UPLOAD_BYTES } from '@/lib/transfer/uploads/receive';
import { inLanguage } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { MAX_IMAGE_BYTES } from '@/lib/core/limits';
import { logger } from '@/lib/core/runtime/logger';
import { outageClause, type Outage } from '@/lib/core/outage';
import { pathOf, paths } from '@/lib/core/urls/paths';
import { checkDatabase, outageOf } from '@/lib/site/health';
import { customCssResponse, iconResponse } from '@/lib/site/appearance';
import { answerOutsideBase, withBaseForMonitors } from './next/base-path';
import { excessIn } from './next/body-cost';
import { loadBrowserScripts, type BrowserScripts } from './http/browser-scripts';
import type { Rendered } from './http/buffered-response';
import { cacheable } from './cache/cacheable';
import { carryPlace } from './http/carry-place';
import { fieldsOf, typedIn } from './http/form-fields';
import { choiceFor, lastKnownChoice, withVary } from './http/language';
import type { LiveStreams } from './live/live-streams';
import { startMetrics } from './metrics';
import { startNext } from './next/next-app';
import { isUnknownAction, withDecodablePath } from './next/protocol';
import { PageCache } from './cache/page-cache';
import { loggable } from './http/path';
import { errorResponse } from './http/error-response';
import { declaresMoreThan, readBody } from './http/read-body';
import { readFormOrBody } from './http/read-form';
import { isCrossSite, refuseCrossSite, SECURITY_HEADERS } from './http/security';
import { send } from './http/send';
import { watchSources } from './live/source-changes';
import { subscribeToChanges, subscribeToRevisions } from './live/subscriptions';

const MEGABYTE = 1024 * 1024;
/** A refused upload may keep arriving for this long, so that the browser can read the refusal. */
const LINGER_MS = 2_000;

/** These responses are too large to buffer. */
const DOWNLOADS = [paths.downloadThread, paths.downloadAccount, paths.downloadSite];

/** Decides who answers a request: a guard, the cache, a live stream or Next. */
export async function createHandler(streams: LiveStreams, isDevelopment: boolean): Promise<RequestListener> {
  const built = loadBrowserScripts(isDevelopment);
  const scripts = (): BrowserScripts => (isDevelopment ? loadBrowserScripts(true) : built);
  const streamSourceChanges = isDevelopment ? watchSources() : undefined;
  const next = await startNext(scripts, isDevelopment);
  const render = async (request: IncomingMessage): Promise<Rendered> =>
    scripts().responseFor(request.url ?? '') ?? next.render(request);
  const metrics = startMetrics(streams);
  const cache = new PageCache(render, metrics?.countCacheLookup);
  /** The body of these requests is an image file. */
  const imageUploads = [paths.imageUpload(), paths.api(paths.imageUpload.pattern), paths.api('/me/avatar')];

  async function read(request: IncomingMessage, response: ServerResponse, path: string): Promise<Rendered | undefined> {
    const shared = isDevelopment ? undefined : cacheable(request);
    if (shared) return void (await cache.serve(request, response, shared));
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
    return carryPlace(request) ?? translated(request, () => readFromNext(request, response, path));
  }

  async function readFromNext(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
  ): Promise<Rendered | undefined> {
    if (DOWNLOADS.some(({ matches }) => matches(path))) return stream(request, response);

    // A HEAD is rendered as a GET, and Node omits the body.
    const rendered = await render(Object.assign(request, { method: 'GET' }));
    // Unlike `no-store`, this lets the Back button show a thread as the reader left it, with its marks for new comments.
    if (paths.post.idIn(path) ?? paths.comment.idIn(path)) rendered.headers['cache-control'] = 'private, no-cache';
    return rendered.status === 500 && !isDevelopment ? failure(request) : rendered;
  }

  async function change(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
  ): Promise<Rendered | undefined> {
    if (isCrossSite(request)) return refuseCrossSite(request);
    if (paths.importUpload.matches(path)) {
      const isTooLarge = declaresMoreThan(request, MAX_UPLOAD_BYTES + MEGABYTE);
      return isTooLarge ? tooLarge(request, response, MAX_UPLOAD_BYTES) : stream(request, response);
    }
    if (imageUploads.includes(path)) {
      const file = await readBody(request, MAX_IMAGE_BYTES);
      return file ? next.render(request, file) : tooLarge(request, response, MAX_IMAGE_BYTES);
    }
    const read = await readFormOrBody(request);
    if (!('body' in read)) return tooLarge(request, response, read.limit, read.typed);
    const { body, files } = read;
    const excess = await excessIn(request, body);
    if (excess) return errorResponse(request, 413, excess.message, excess.typed);
    const rendered = await next.render(request, body, files);
    if (isDevelopment || (rendered.status !== 500 && !isUnknownAction(rendered))) return rendered;
    return failure(request, body);
  }

  async function stream(request: IncomingMessage, response: ServerResponse): Promise<undefined> {
    response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
    await next.stream(request, response);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    request.url = withBaseForMonitors(withDecodablePath(request.url ?? paths.home()));
    const { method = 'GET' } = request;
    const path = pathOf(request.url);
    const started = performance.now();
    const isRead = method === 'GET' || method === 'HEAD';
    const answer = (): Promise<Rendered | undefined> =>
      isRead ? read(request, response, path) : translated(request, () => change(request, response, path));
    const rendered =
      answerOutsideBase(request) ??
      (await answer().catch((error: unknown) => {
        if (request.socket.destroyed) return undefined;
        logger.error({ err: error, method, path: loggable(path) }, 'request failed');
        if (response.headersSent) return void response.destroy();
        return inLanguage(lastKnownChoice(request).language, () => failure(request));
      }));
    if (rendered) await send(request, response, rendered);
    const ms = performance.now() - started;
    metrics?.countRequest(method, path, response.statusCode, ms);
    await rendered?.afterwards?.().catch((err: unknown) => logger.error({ err }, 'work after a response failed'));
    logger[isRead || paths.updateThread.matches(path) ? 'debug' : 'info'](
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
async function translated(
  request: IncomingMessage,
  answer: () => Promise<Rendered | undefined>,
): Promise<Rendered | undefined> {
  const choice = await choiceFor(request);
  const rendered = await inLanguage(choice.language, answer);
  return rendered && withVary(rendered, choice);
}

/** Resolves to the cause if the database is down. */
function databaseFault(): Promise<Outage | undefined> {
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
  const [fault, typed] = [await databaseFault(), typedIn(body && (await fieldsOf(request, body)))];
  if (fault) {
    const message = t('The site cannot answer, because {cause}. Try again soon.', { cause: outageClause(fault) });
    return errorResponse(request, 503, message, typed);
  }
  const message = body
    ? t('The site could not do that. The form may be from before an upgrade: load it again.')
    : t('The site could not do that. The cause is in the server’s log.');
  return errorResponse(request, 500, message, typed);
}

function tooLarge(request: IncomingMessage, response: ServerResponse, bytes: number, typed?: string[]): Rendered {
  response.once('finish', () => setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref());
  return errorResponse(
    request,
    413,
    t('The limit here is {megabytes, number} MB.', { megabytes: bytes / MEGABYTE }),
    typed,
  );
}
