// Reads the session cookie without next-auth's `auth()`, which would encrypt a new one on every page.
import { LRUCache } from 'lru-cache';
import { decode, encode } from 'next-auth/jwt';
import { cookies, headers } from 'next/headers';
import { GUEST_SESSION_LIFE, SESSION_COOKIE } from '@/lib/accounts/sessions';
import { perProcess } from '@/lib/per-process';
import { siteSecret } from '@/lib/site/secret';
import { MINUTE } from '@/lib/time';

/** Decrypting takes a tenth of a page's time. Whether a token is still valid is asked of the database all the same. */
const tokensByCookie = perProcess('session tokens', () => new LRUCache<string, string>({ max: 2_000, ttl: MINUTE }));

export async function sessionToken(): Promise<string | undefined> {
  const cookie = (await cookies()).get(SESSION_COOKIE)?.value;
  if (!cookie) return undefined;
  const known = tokensByCookie.get(cookie);
  if (known) return known;
  const claims = await decode({ token: cookie, secret: await siteSecret(), salt: SESSION_COOKIE }).catch(() => null);
  if (typeof claims?.session !== 'string') return undefined;
  tokensByCookie.set(cookie, claims.session);
  return claims.session;
}

/** The cookie that next-auth would set, but lasting as long as a guest's session. */
export async function setGuestCookie(session: string): Promise<void> {
  const maxAge = GUEST_SESSION_LIFE / 1000;
  const value = await encode({ token: { session }, secret: await siteSecret(), salt: SESSION_COOKIE, maxAge });
  const secure = (await headers()).get('x-forwarded-proto') === 'https';
  (await cookies()).set(SESSION_COOKIE, value, { httpOnly: true, sameSite: 'lax', secure, maxAge });
}
