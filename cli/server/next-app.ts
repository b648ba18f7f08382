import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { requests, type RequestContext } from '@/lib/request';
import { config } from '@/lib/site/config';
import { packageRoot } from '@/lib/site/open';
import { BufferedResponse, type Rendered } from './buffered-response';
import { clientAddress, setForwardedHeaders } from './client';
import { contentSecurityPolicy } from './security';

export interface NextApp {
  /** Has Next answer in memory. `body` is the request's, if it has been read. */
  render(request: IncomingMessage, body?: Buffer): Promise<Rendered>;
  /** Has Next answer straight to the client, for what is too large to hold. */
  stream(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function startNext(httpServer: Server, dev: boolean): Promise<NextApp> {
  const { default: next } = await import('next');
  const app = next({ dev, dir: packageRoot(), quiet: true, httpServer, hostname: 'localhost', port: config().PORT });
  await app.prepare();
  const handle = app.getRequestHandler();
  const storage = (requests.storage = new AsyncLocalStorage<RequestContext>());

  async function run(request: IncomingMessage, response: ServerResponse, body?: Buffer): Promise<RequestContext> {
    const { method = 'GET', url = '/', headers } = request;
    const wantsDocument = !headers.rsc && !headers['next-action'];
    const context = { address: clientAddress(request), method, url, wantsDocument };
    setForwardedHeaders(request, context.address);
    // Next takes the nonce for its scripts from the request's copy of the policy.
    const policy = contentSecurityPolicy(randomBytes(12).toString('base64'), dev);
    headers['content-security-policy'] = policy;
    response.setHeader('content-security-policy', policy);
    await storage.run(context, () => handle(body ? replay(request, body) : request, response));
    return context;
  }

  return {
    async render(request, body) {
      const response = new BufferedResponse(request);
      const [context, rendered] = await Promise.all([run(request, response, body), response.result]);
      const isPage = context.wantsDocument && rendered.status === 200;
      return { ...rendered, status: (isPage && context.status) || rendered.status };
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
