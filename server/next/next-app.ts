import { createServer, IncomingMessage, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { basePath, withoutBase } from '@/lib/core/urls/base-path';
import { paths } from '@/lib/core/urls/paths';
import { requests, type FormFiles, type RequestContext } from '@/lib/core/request';
import { config } from '@/lib/core/config/config';
import { moveUnderBase, withOwnCookies } from './base-path';
import type { BrowserScripts } from '../http/browser-scripts';
import { BufferedResponse, type Rendered } from '../http/buffered-response';
import { clientIp, setForwardedHeaders } from '../http/client';
import { finishDocument } from './document';
import { jsonResponse } from '../http/error-response';
import { contentSecurityPolicy, cspHash } from '../http/security';
import { isFromFrame } from '../http/sender';
import { senderOf } from './protocol';
import { packageRoot } from '@/lib/core/runtime/package-files';

interface NextApp {
  /** Buffers Next's response. Pass `body` if it has been read already, and `files` if they were taken out of it. */
  render(request: IncomingMessage, body?: Buffer, files?: FormFiles): Promise<Rendered>;
  /** Streams Next's response without buffering. */
  stream(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function startNext(scripts: () => BrowserScripts, dev: boolean): Promise<NextApp> {
  const { default: next } = await import('next');
  // Next adds an `upgrade` listener to the server that it is given. On ours, that would leave a request with an `Upgrade`
  // header, as `curl --http2` sends, unanswered. So it gets one that never listens.
  const app = next({ dev, dir: packageRoot(), httpServer: createServer(), hostname: 'localhost', port: config().PORT });
  await app.prepare();
  const handle = app.getRequestHandler();
  const policy = contentSecurityPolicy();

  async function run(
    request: IncomingMessage,
    response: ServerResponse,
    body?: Buffer,
    files?: FormFiles,
  ): Promise<RequestContext> {
    const { method = 'GET', url = '', headers } = request;
    const context = {
      ip: clientIp(request),
      method,
      url,
      sender: senderOf(request),
      isFrame: isFromFrame(request),
      userAgent: headers['user-agent'],
      files,
    };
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
    const { frameAncestors, inlineStyle } = context;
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
    const pieces = finishDocument(body.toString(), { scriptTags, css: isFrame ? frame.css : undefined, comments });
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
    async render(request, body, files) {
      const response = new BufferedResponse(request);
      const [context, buffered] = await Promise.all([run(request, response, body, files), response.result]);
      const rendered = await finish(buffered, context);
      if (!context.retryAfter || !(context.formAnswer || buffered.status === 200)) return rendered;
      const headers = { ...rendered.headers, 'retry-after': String(context.retryAfter) };
      return { ...rendered, status: context.isShed ? 503 : 429, headers };
    },
    stream: async (request, response) => void (await run(request, response)),
  };
}

/** A copy of the request whose body can be read again. */
function replay({ method, url, headers }: IncomingMessage, body: Buffer): IncomingMessage {
  const copy = Object.assign(new IncomingMessage(new Socket()), { method, url, headers, complete: true });
  copy.push(body);
  copy.push(null);
  return copy;
}
