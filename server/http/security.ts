import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { t } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { paths } from '@/lib/core/urls/paths';
import type { Rendered } from './buffered-response';
import { ownHosts } from './client';
import { errorResponse } from './error-response';

export const SECURITY_HEADERS = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

/** Only the embed has an inline script, or may be framed. Other pages inline only the accent colour's style. */
interface Allowances {
  scriptHashes?: string[];
  styleHashes?: string[];
  frameAncestors?: string[];
}

/** The hash by which a policy allows an inline script or style. */
export function cspHash(code: string): string {
  return createHash('sha256').update(code).digest('base64');
}

export function contentSecurityPolicy({ scriptHashes, styleHashes, frameAncestors = [] }: Allowances = {}): string {
  const sources = (hashes: string[] = []): string => ["'self'", ...hashes.map((hash) => `'sha256-${hash}'`)].join(' ');
  return [
    "default-src 'none'",
    `script-src ${sources(scriptHashes)}`,
    `style-src ${sources(styleHashes)}`,
    "img-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    `frame-ancestors ${frameAncestors.join(' ') || "'none'"}`,
  ].join('; ');
}

/** These paths ignore cookies, so a request from another site can do nothing in a member's name. */
const WITHOUT_COOKIES = [paths.api, paths.unsubscribeInOneClick];

/** Browsers send `Origin` or `Sec-Fetch-Site`. A client that sends neither is a program, and has no victim's cookies. */
export function isCrossSite(request: IncomingMessage): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  const { pathname } = new URL(request.url ?? '', 'http://local.invalid');
  if (WITHOUT_COOKIES.some(({ matches }) => matches(pathname))) return false;
  if (site === 'cross-site' || site === 'same-site') return true;
  if (origin === undefined) return false;
  return !URL.canParse(origin) || !ownHosts(request).includes(new URL(origin).host);
}

export function refuseCrossSite(request: IncomingMessage): Rendered {
  const { origin, 'sec-fetch-site': site = 'same-origin' } = request.headers;
  // Unless the browser says that the form is another site's, a proxy may have hidden our public host from us.
  if (site === 'same-origin') {
    const facts = { origin, ownHosts: ownHosts(request) };
    logger.warn(facts, 'refused a form from an unknown origin; if that is this site, set THICKET_URL to it');
  }
  const message = t(
    'This form was refused, because it came from another site, or from a URL that this site does not know as its own. If you run the site, set THICKET_URL to its public URL.',
  );
  return errorResponse(request, 403, message);
}
