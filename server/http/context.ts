import type { IncomingMessage } from 'node:http';
import type { RequestContext } from '@/lib/core/request';
import { senderOf } from '../next/protocol';
import { clientIp } from './client';
import { isFromFrame } from './sender';

/** What a request has when its turn comes. `files` were taken out of its body, or were all of it. */
export interface Admitted extends Pick<RequestContext, 'files' | 'releaseSlot'> {
  body?: Buffer;
}

export function contextOf(request: IncomingMessage, { files, releaseSlot }: Admitted): RequestContext {
  const { method = 'GET', url = '', headers } = request;
  return {
    ip: clientIp(request),
    method,
    url,
    sender: senderOf(request),
    isFrame: isFromFrame(request),
    userAgent: headers['user-agent'],
    files,
    releaseSlot,
  };
}
