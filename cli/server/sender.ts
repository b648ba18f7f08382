import type { IncomingMessage } from 'node:http';
import { BACKGROUND_HEADER } from '@/lib/background';
import type { RequestContext } from '@/lib/request';

export function senderOf({ headers }: IncomingMessage): RequestContext['sender'] {
  if (headers['next-action']) return 'next';
  return headers[BACKGROUND_HEADER] ? 'script' : 'browser';
}
