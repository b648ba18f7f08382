// Answers the API without Next, which would take most of each request's time.
import type { IncomingMessage } from 'node:http';
import { requests } from '@/lib/core/request';
import { withoutBase } from '@/lib/core/urls/base-path';
import type { Rendered } from './http/buffered-response';
import { contextOf, type Admitted } from './http/context';
import { METHODS } from './http/methods';
import { contentSecurityPolicy } from './http/security';

/** Next redirects a path with a slash too many, and refuses other methods. */
export function isForApi({ method = '', url = '' }: IncomingMessage): boolean {
  return METHODS.includes(method) && /^\/api\/v1(\/[\w.-]+)+(\?|$)/.test(withoutBase(url));
}

export async function answerApi(request: IncomingMessage, admitted: Admitted): Promise<Rendered> {
  const { handleApi } = await import('@/lib/api/handle');
  const context = contextOf(request, admitted);
  const { method, url, files } = context;
  const headers = request.headers as Record<string, string>;
  const body = admitted.body as Buffer<ArrayBuffer> | undefined;
  const response = await requests.run(context, () =>
    handleApi(new Request(`http://localhost${withoutBase(url)}`, { method, headers, body }), files?.image),
  );
  return {
    status: response.status,
    headers: { ...Object.fromEntries(response.headers), 'content-security-policy': contentSecurityPolicy() },
    body: Buffer.from(await response.arrayBuffer()),
    isShed: context.isShed,
  };
}
