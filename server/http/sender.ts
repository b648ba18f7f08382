import type { IncomingMessage } from 'node:http';
import { BACKGROUND_HEADER, FROM_FRAME } from '@/lib/core/browser-protocol';
import { paths } from '@/lib/core/urls/paths';
import type { RequestContext } from '@/lib/core/request';

export function senderOf({ headers }: IncomingMessage): RequestContext['sender'] {
  if (headers['next-action']) return 'next';
  return headers[BACKGROUND_HEADER] ? 'script' : 'browser';
}

export function isFromFrame({ headers, method, url = '' }: IncomingMessage): boolean {
  return headers[BACKGROUND_HEADER] === FROM_FRAME || (method === 'GET' && paths.embed.matches(url));
}
