import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { CROSS_SITE_MESSAGE } from '@/lib/cross-site';
import { log } from '@/lib/log';
import type { Rendered } from './buffered-response';
import { ownHosts } from './client';
import { plainAnswer } from './plain-page';

export const SECURITY_HEADERS = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

/**
 * A cached page keeps its nonce. That gives nothing away: whatever a person writes makes the page stale, so their
 * text is always served under a nonce that was made after they wrote it.
 */
export function contentSecurityPolicy(nonce: string, isDevelopment = false): string {
  return [
    "default-src 'none'",
    `script-src 'self' 'nonce-${nonce}'${isDevelopment ? " 'unsafe-eval'" : ''}`,
    `style-src 'self'${isDevelopment ? " 'unsafe-inline'; font-src 'self'" : ''}`,
    "img-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export function allowFraming(headers: OutgoingHttpHeaders, origins: string[]): void {
  const policy = String(headers['content-security-policy']);
  headers['content-security-policy'] = policy.replace("frame-ancestors 'none'", `frame-ancestors ${origins.join(' ')}`);
}

/** These paths take no notice of cookies, so a request from another site can do nothing in a member's name. */
const WITHOUT_COOKIES = /^\/(api\/v1|unsubscribe)\//;

/** Browsers say where a request comes from. A program that says nothing has no victim's cookies to send. */
export function isCrossSite(request: IncomingMessage): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (WITHOUT_COOKIES.test(new URL(request.url ?? '/', 'http://local.invalid').pathname)) return false;
  if (site === 'cross-site' || site === 'same-site') return true;
  if (origin === undefined) return false;
  return !URL.canParse(origin) || !ownHosts(request).includes(new URL(origin).host);
}

export function refuseCrossSite(request: IncomingMessage): Rendered {
  const { origin, 'sec-fetch-site': site = 'same-origin', 'next-action': isScript } = request.headers;
  // Unless the browser says that the form is another site's, a proxy may have hidden our public host from us.
  if (site === 'same-origin') {
    const facts = { origin, ownHosts: ownHosts(request) };
    log.warn(facts, 'refused a form from an unknown origin; if that is this site, set THICKET_URL to it');
  }
  if (!isScript) return plainAnswer(request, 403, 'Refused', CROSS_SITE_MESSAGE);
  // Next's client passes an error's text on to the form only if it has exactly this type.
  return { status: 403, headers: { 'content-type': 'text/plain' }, body: Buffer.from(CROSS_SITE_MESSAGE) };
}
