// Reads the session cookie without next-auth's `auth()`, which would encrypt a new one on every page.
import { LRUCache } from 'lru-cache';
import { perProcess } from '../core/runtime/per-process';
import { siteSecret } from '../core/config/secret';
import { MINUTE } from '../core/runtime/time';
import { SESSION_COOKIE } from './sessions';

/**
 * Caches decrypted cookies, because decrypting takes a tenth of a page's time. The database still checks every token.
 */
const tokensByCookie = perProcess('session tokens', () => new LRUCache<string, string>({ max: 2_000, ttl: MINUTE }));

export async function sessionTokenIn(cookie: string | undefined): Promise<string | undefined> {
  if (!cookie) return undefined;
  const known = tokensByCookie.get(cookie);
  if (known) return known;
  // Commands share a bundle with the server, and should not wait for this to load.
  const { decode } = await import('next-auth/jwt');
  const claims = await decode({ token: cookie, secret: await siteSecret(), salt: SESSION_COOKIE }).catch(() => null);
  if (typeof claims?.session !== 'string') return undefined;
  tokensByCookie.set(cookie, claims.session);
  return claims.session;
}
