// Makes the response to a request whose turn has come: from a file, the API or Next.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { config } from '@/lib/core/config/config';
import { t } from '@/lib/core/language/translate';
import { answerApi, isForApi } from './api';
import { isBuiltFile } from './cache/cacheable';
import { noteRender } from './heap';
import { loadBrowserScripts, type BrowserScripts } from './http/browser-scripts';
import type { Rendered } from './http/buffered-response';
import type { Admitted } from './http/context';
import { errorResponse } from './http/error-response';
import { failure } from './http/failure';
import { SECURITY_HEADERS } from './http/security';
import type { RequestQueue } from './load/request-queue';
import { excessIn } from './next/body-cost';
import { startNext } from './next/next-app';
import { isUnknownAction } from './next/protocol';
import { staticFiles } from './next/static-files';

export interface Renderer {
  render(request: IncomingMessage, admitted: Admitted): Promise<Rendered>;
  /** Streams Next's response without buffering. */
  stream(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function startRenderer(queue: RequestQueue, isDevelopment: boolean): Promise<Renderer> {
  const built = loadBrowserScripts(isDevelopment);
  const scripts = (): BrowserScripts => (isDevelopment ? loadBrowserScripts(true) : built);
  const staticFile = isDevelopment ? undefined : staticFiles();
  const next = await startNext(scripts, isDevelopment);

  return {
    async render(request, admitted) {
      const [{ url = '' }, { body }] = [request, admitted];
      if (!body && isBuiltFile(url)) {
        const file = scripts().responseFor(url) ?? staticFile?.(url);
        if (file || !isDevelopment) return file ?? errorResponse(request, 404, t('That file does not exist.'));
      }
      noteRender(config().THICKET_CACHE_MB, queue.length > 0);
      const excess = body && (await excessIn(request, body));
      if (excess) return errorResponse(request, 413, excess.message, excess.typed);
      // In development Next serves the API too, because it reloads code, and shows its own error pages.
      if (isDevelopment) return next.render(request, admitted);
      if (isForApi(request)) return answerApi(request, admitted);
      const rendered = await next.render(request, admitted);
      return rendered.status === 500 || isUnknownAction(rendered) ? failure(request, body) : rendered;
    },
    stream(request, response) {
      response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
      return next.stream(request, response);
    },
  };
}
