import { createServer, IncomingMessage, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { basePath, withoutBase } from '@/lib/core/urls/base-path';
import { BUSY_RETRY_SECONDS } from '@/lib/core/runtime/limiter';
import { logger } from '@/lib/core/runtime/logger';
import { pathOf, paths } from '@/lib/core/urls/paths';
import { requests, type RequestContext } from '@/lib/core/request';
import { config } from '@/lib/core/config/config';
import { moveUnderBase, withOwnCookies } from './base-path';
import type { BrowserScripts } from '../http/browser-scripts';
import { BufferedResponse, type Rendered } from '../http/buffered-response';
import { setForwardedHeaders } from '../http/client';
import { finishDocument } from './document';
import { jsonResponse } from '../http/error-response';
import { contentSecurityPolicy, cspHash } from '../http/security';
import { contextOf, type Admitted } from '../http/context';
import { loggable } from '../http/path';
import { builtRouter, type NextHandler } from './router';
import { packageRoot } from '@/lib/core/runtime/package-files';

interface NextApp {
  /** Buffers Next's response. An error that Next throws is logged, and becomes an empty 500. */
  render(request: IncomingMessage, admitted: Admitted): Promise<Rendered>;
  /** Streams Next's response without buffering. */
  stream(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

async function developmentServer(): Promise<NextHandler> {
  const { default: next } = await import('next');
  // Next adds an `upgrade` listener to the server that it is given. On ours, that would leave a request with an `Upgrade`
  // header, as `curl --http2` sends, unanswered. So it gets one that never listens.
  const app = next({
    dev: true,
    dir: packageRoot(),
    httpServer: createServer(),
    hostname: 'localhost',
    port: config().PORT,
  });
  await app.prepare();
  return app.getRequestHandler();
}

export async function startNext(scripts: () => BrowserScripts, isDevelopment: boolean): Promise<NextApp> {
  const handle = isDevelopment ? await developmentServer() : builtRouter();
  const policy = contentSecurityPolicy();

  async function run(request: IncomingMessage, response: ServerResponse, admitted: Admitted): Promise<RequestContext> {
    const [{ url = '', headers }, { body }] = [request, admitted];
    const context = contextOf(request, admitted);
    setForwardedHeaders(request, context.ip);
    // This header asks for React's payload instead of HTML, and no page reads that.
    delete headers.rsc;
    response.setHeader('content-security-policy', policy);
    if (basePath() && headers.cookie) headers.cookie = withOwnCookies(headers.cookie);
    request.url = withoutBase(url);
    try {
      await requests.run(context, () => handle(body ? replay(request, body) : request, response));
    } finally {
      request.url = url;
    }
    return context;
  }

  function finishPage({ status, headers, body }: Rendered, context: RequestContext): Rendered {
    const { tag, passkeyTag, frame } = scripts().tags();
    const isFrame = paths.embed.matches(context.url);
    const { frameAncestors, inlineStyle, headHtml } = context;
    const styleHashes = inlineStyle ? [cspHash(inlineStyle)] : [];
    if (isFrame || inlineStyle) {
      headers['content-security-policy'] = contentSecurityPolicy(
        isFrame
          ? { scriptHashes: [frame.hash], styleHashes: [frame.cssHash, ...styleHashes], frameAncestors }
          : { styleHashes },
      );
    }
    // This header tells the browser to preload Next's own files.
    delete headers.link;
    const comments = status === 200 ? context.threadHtml : undefined;
    const scriptTags = isFrame ? frame.tags : context.hasPasskeyForm ? tag + passkeyTag : tag;
    const pieces = finishDocument(body.toString(), {
      scriptTags,
      css: isFrame ? frame.css : undefined,
      headHtml,
      comments,
    });
    let joined: Buffer | undefined;
    return {
      status: (status === 200 && context.status) || status,
      headers,
      pieces,
      afterwards: context.afterwards,
      get body() {
        return (joined ??= Buffer.concat(pieces));
      },
    };
  }

  async function finish(rendered: Rendered, context: RequestContext): Promise<Rendered> {
    if (basePath()) moveUnderBase(rendered.status, rendered.headers);
    const { 'set-cookie': cookies, 'content-type': type } = rendered.headers;
    if (context.formAnswer)
      return jsonResponse(200, await context.formAnswer, cookies ? { 'set-cookie': cookies } : {});
    return String(type).startsWith('text/html') ? finishPage(rendered, context) : rendered;
  }

  return {
    async render(request, admitted) {
      const response = new BufferedResponse(request);
      try {
        const [context, buffered] = await Promise.all([run(request, response, admitted), response.result]);
        return withRetryAfter(await finish(buffered, context), context);
      } catch (error) {
        logger.error(
          { err: error, method: request.method, path: loggable(pathOf(request.url ?? '')) },
          'request failed',
        );
        return { status: 500, headers: {}, body: Buffer.alloc(0) };
      }
    },
    stream: async (request, response) => void (await run(request, response, {})),
  };
}

/** A page or a form cannot set its own status when a limit has refused it. */
function withRetryAfter(rendered: Rendered, { retryAfter, isShed }: RequestContext): Rendered {
  const seconds = isShed ? BUSY_RETRY_SECONDS : retryAfter;
  if (!seconds || rendered.headers.location || rendered.status === 500) return rendered;
  const headers = { ...rendered.headers, 'retry-after': String(seconds) };
  return { ...rendered, status: isShed ? 503 : 429, headers, isShed };
}

/** A copy of the request whose body can be read again. */
function replay({ method, url, headers }: IncomingMessage, body: Buffer): IncomingMessage {
  const copy = Object.assign(new IncomingMessage(new Socket()), { method, url, headers, complete: true });
  copy.push(body);
  copy.push(null);
  return copy;
}
