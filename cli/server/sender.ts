import type { IncomingMessage } from 'node:http';
import { BACKGROUND_HEADER, FROM_FRAME } from '@/lib/background';
import { paths } from '@/lib/paths';
import type { RequestContext } from '@/lib/request';

export function senderOf({ headers }: IncomingMessage): RequestContext['sender'] {
  if (headers['next-action']) return 'next';
  return headers[BACKGROUND_HEADER] ? 'script' : 'browser';
}

export function isFromFrame({ headers, method, url = '' }: IncomingMessage): boolean {
  return headers[BACKGROUND_HEADER] === FROM_FRAME || (method === 'GET' && paths.embed.matches(url));
}
