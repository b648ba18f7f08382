// Who is asking, as far as the server needs to know before Next does. Each use case still checks for itself.
import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Actor } from '@/lib/access/viewer';
import { bearerTokenIn, viewerOfApiToken } from '@/lib/auth/api-tokens';
import { sessionTokenIn } from '@/lib/auth/session-cookie';
import { FRAME_COOKIE, SESSION_COOKIE, viewerOfSession } from '@/lib/auth/sessions';
import { MINUTE } from '@/lib/core/runtime/time';
import type { Client } from '../load/body-budget';
import { clientIp } from './client';
import { isApiRequest } from './error-response';
import { isFromFrame } from './sender';

function cookieOf({ headers: { cookie = '' } }: IncomingMessage, name: string): string | undefined {
  return cookie
    .split(/;\s*/)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

export async function sessionTokenOf(request: IncomingMessage): Promise<string | undefined> {
  return (isFromFrame(request) && cookieOf(request, FRAME_COOKIE)) || sessionTokenIn(cookieOf(request, SESSION_COOKIE));
}

export async function viewerOf(request: IncomingMessage): Promise<Actor> {
  if (isApiRequest(request)) {
    const token = bearerTokenIn(request.headers.authorization);
    return token ? viewerOfApiToken(token) : null;
  }
  const frameToken = isFromFrame(request) && cookieOf(request, FRAME_COOKIE);
  const inFrame = frameToken ? await viewerOfSession(frameToken) : null;
  const token = !inFrame && (await sessionTokenIn(cookieOf(request, SESSION_COOKIE)));
  return token ? viewerOfSession(token) : inFrame;
}

/** Member ids by credentials. It decides only who goes first, so it may be a little stale. */
const memberIds = new LRUCache<string, Promise<number | undefined>>({
  maxSize: 500_000,
  sizeCalculation: (_, credentials) => credentials.length + 100,
  ttl: MINUTE,
});

/** Cheap enough for a request that may never be served. A banned member counts as a stranger. */
export async function clientOf(request: IncomingMessage): Promise<Client> {
  const credentials = isApiRequest(request)
    ? request.headers.authorization
    : request.headers.cookie?.match(/\bthicket\.(session|frame)=[^;]*/g)?.join();
  let lookUp = credentials ? memberIds.get(credentials) : undefined;
  if (credentials && !lookUp) {
    lookUp = viewerOf(request).then(
      (viewer) => (viewer && !viewer.ban ? viewer.id : undefined),
      // The request itself will meet the same fault, and report it.
      () => undefined,
    );
    memberIds.set(credentials, lookUp);
  }
  const id = await lookUp;
  return id ? { key: `member ${id}`, isMember: true } : { key: clientIp(request), isMember: false };
}
