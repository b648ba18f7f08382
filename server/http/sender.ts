import type { IncomingMessage } from 'node:http';
import { BACKGROUND_HEADER, FROM_FRAME } from '@/lib/core/browser-protocol';
import { paths } from '@/lib/core/urls/paths';

export function isFromScript({ headers }: IncomingMessage): boolean {
  return Boolean(headers[BACKGROUND_HEADER]);
}

export function isFromFrame({ headers, method, url = '' }: IncomingMessage): boolean {
  return headers[BACKGROUND_HEADER] === FROM_FRAME || (method === 'GET' && paths.embed.matches(url));
}
