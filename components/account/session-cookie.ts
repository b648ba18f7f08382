import { cookies, headers } from 'next/headers';
import { sessionTokenIn } from '@/lib/auth/session-cookie';
import { GUEST_SESSION_TTL, SESSION_COOKIE } from '@/lib/auth/sessions';
import { siteSecret } from '@/lib/core/config/secret';

export async function sessionToken(): Promise<string | undefined> {
  return sessionTokenIn((await cookies()).get(SESSION_COOKIE)?.value);
}

/** The cookie that next-auth would set, but lasting as long as a guest's session. */
export async function setGuestCookie(session: string): Promise<void> {
  const { encode } = await import('next-auth/jwt');
  const maxAge = GUEST_SESSION_TTL / 1000;
  const value = await encode({ token: { session }, secret: await siteSecret(), salt: SESSION_COOKIE, maxAge });
  const secure = (await headers()).get('x-forwarded-proto') === 'https';
  (await cookies()).set(SESSION_COOKIE, value, { httpOnly: true, sameSite: 'lax', secure, maxAge });
}
