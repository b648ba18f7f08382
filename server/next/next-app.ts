import { createServer, IncomingMessage, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { basePath, withoutBase } from '@/lib/core/urls/base-path';
import { paths } from '@/lib/core/urls/paths';
import { requests, type FormFiles, type RequestContext } from '@/lib/core/request';
import { config } from '@/lib/core/config/config';
import { moveUnderBase, withAssetsUnderBase, withOwnCookies } from './base-path';
import type { BrowserScripts } from '../http/browser-scripts';
import { BufferedResponse, type Rendered } from '../http/buffered-response';
import { clientIp, setForwardedHeaders } from '../http/client';
import { finishDocument } from './document';
import { hashOf, inlineStyles } from './inline-styles';
import { jsonAnswer } from '../http/plain-page';
import { contentSecurityPolicy } from '../http/security';
import { isFromFrame, senderOf } from '../http/sender';
import { packageRoot } from '@/lib/core/runtime/package-files';

export interface NextApp {
  /** Has Next answer in memory. `body` is the request's, if it has been read, and `files` were in it. */
  render(request: IncomingMessage, body?: Buffer, files?: FormFiles): Promise<Rendered>;
  /** Has Next answer straight to the client, for what is too large to hold. */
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
    // With this, Next would answer with its payload, which no page of ours reads.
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
    const { html, hashes } =
      isFrame && !dev ? inlineStyles(body.toString()) : { html: body.toString(), hashes: [] as string[] };
    const { frameAncestors, inlineStyle } = context;
    if (inlineStyle) hashes.push(hashOf(inlineStyle));
    if (isFrame || inlineStyle) {
      const allowances = { styleHashes: hashes, ...(isFrame && { scriptHashes: [frame.hash], frameAncestors }) };
      headers['content-security-policy'] = contentSecurityPolicy(allowances);
    }
    // It names Next's own files, for the browser to fetch early.
    delete headers.link;
    const comments = status === 200 ? context.threadHtml : undefined;
    const tags = isFrame ? frame.tags : context.hasPasskeyForm ? tag + passkeyTag : tag;
    const pieces = finishDocument(basePath() ? withAssetsUnderBase(html) : html, tags, comments);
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
    if (context.formAnswer) return jsonAnswer(200, await context.formAnswer, cookies ? { 'set-cookie': cookies } : {});
    return String(type).startsWith('text/html') ? finishPage(rendered, context) : rendered;
  }

  return {
    async render(request, body, files) {
      const response = new BufferedResponse(request);
      const [context, made] = await Promise.all([run(request, response, body, files), response.result]);
      const rendered = await finish(made, context);
      if (!context.retryAfter || !(context.formAnswer || made.status === 200)) return rendered;
      return { ...rendered, status: 429, headers: { ...rendered.headers, 'retry-after': String(context.retryAfter) } };
    },
    stream: async (request, response) => void (await run(request, response)),
  };
}

function replay({ method, url, headers }: IncomingMessage, body: Buffer): IncomingMessage {
  const copy = Object.assign(new IncomingMessage(new Socket()), { method, url, headers, complete: true });
  copy.push(body);
  copy.push(null);
  return copy;
}
