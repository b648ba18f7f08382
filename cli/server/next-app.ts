import { randomBytes } from 'node:crypto';
import { IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { requests, type RequestContext } from '@/lib/request';
import { config } from '@/lib/site/config';
import { packageRoot } from '@/lib/site/open';
import { BufferedResponse, type Rendered } from './buffered-response';
import { clientIp, setForwardedHeaders } from './client';
import { allowFraming, contentSecurityPolicy } from './security';
import { upgradesOf } from './upgrades';

export interface NextApp {
  /** Has Next answer in memory. `body` is the request's, if it has been read. */
  render(request: IncomingMessage, body?: Buffer): Promise<Rendered>;
  /** Has Next answer straight to the client, for what is too large to hold. */
  stream(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function startNext(httpServer: Server, dev: boolean): Promise<NextApp> {
  const { default: next } = await import('next');
  const app = next({
    dev,
    dir: packageRoot(),
    httpServer: upgradesOf(httpServer, dev),
    hostname: 'localhost',
    port: config().PORT,
  });
  await app.prepare();
  const handle = app.getRequestHandler();

  async function run(request: IncomingMessage, response: ServerResponse, body?: Buffer): Promise<RequestContext> {
    const { method = 'GET', url = '/', headers } = request;
    const wantsDocument = !headers.rsc && !headers['next-action'];
    const context = { ip: clientIp(request), method, url, wantsDocument };
    setForwardedHeaders(request, context.ip);
    // Next takes the nonce for its scripts from the request's copy of the policy.
    const policy = contentSecurityPolicy(randomBytes(12).toString('base64'), dev);
    headers['content-security-policy'] = policy;
    response.setHeader('content-security-policy', policy);
    await requests.run(context, () => handle(body ? replay(request, body) : request, response));
    return context;
  }

  return {
    async render(request, body) {
      const response = new BufferedResponse(request);
      const [context, rendered] = await Promise.all([run(request, response, body), response.result]);
      if (context.frameAncestors?.length) allowFraming(rendered.headers, context.frameAncestors);
      if (context.retryAfter && rendered.status === 200) {
        const headers = { ...rendered.headers, 'retry-after': String(context.retryAfter) };
        return { status: 429, headers, body: withThread(rendered.body, context.threadHtml) };
      }
      const isPage = context.wantsDocument && rendered.status === 200;
      if (!isPage) return rendered;
      return { ...rendered, status: context.status ?? 200, body: withThread(rendered.body, context.threadHtml) };
    },
    stream: async (request, response) => void (await run(request, response)),
  };
}

function withThread(document: Buffer, comments: Buffer | undefined): Buffer {
  if (!comments) return document;
  // In people's text, "<" is escaped and "id" is not allowed, so this finds nothing of theirs.
  const element = document.indexOf('<div id="thread"');
  if (element < 0) throw new Error('The page has no place for its comments');
  const inside = document.indexOf('>', element) + 1;
  return Buffer.concat([document.subarray(0, inside), comments, document.subarray(inside)]);
}

function replay({ method, url, headers }: IncomingMessage, body: Buffer): IncomingMessage {
  const copy = Object.assign(new IncomingMessage(new Socket()), { method, url, headers, complete: true });
  copy.push(body);
  copy.push(null);
  return copy;
}
