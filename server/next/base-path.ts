// Next fixes its base path when it builds, and one build must serve under any path. So Next always runs at the root,
// and this file translates between the two. Our own links and redirects have the base path already.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { basePath, isUnderBase } from '@/lib/core/urls/base-path';
import { inLanguage } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { pathOf, paths } from '@/lib/core/urls/paths';
import type { Rendered } from '../http/buffered-response';
import { lastKnownChoice } from '../http/language';
import { errorResponse } from '../http/error-response';

/** A monitor or a container's health check need not know the base path. */
const ALSO_AT_ROOT = [paths.health, paths.metrics].map(({ pattern }) => pattern);

export function withBaseForMonitors(url: string): string {
  return basePath() && ALSO_AT_ROOT.includes(pathOf(url)) ? basePath() + url : url;
}

/** A redirect or a 404 for a request outside the base path. Undefined for any other request. */
export function answerOutsideBase(request: IncomingMessage): Rendered | undefined {
  const [base, { url = '' }] = [basePath(), request];
  if (!base || url.startsWith(paths.home())) return undefined;
  if (isUnderBase(url)) {
    return { status: 308, headers: { location: paths.home() + url.slice(base.length) }, body: Buffer.alloc(0) };
  }
  return inLanguage(lastKnownChoice(request).language, () =>
    errorResponse(
      request,
      404,
      t('This site is under {path}, as THICKET_URL says. A proxy must pass that part of the path on too.', {
        path: base,
      }),
    ),
  );
}

/** Keeps the first cookie of each name, which has the longest path. Next would take the last, which is the root's. */
export function withOwnCookies(header: string): string {
  const byName = new Map<string, string>();
  for (const cookie of header.split(/;\s*/)) {
    const [name = ''] = cookie.split('=', 1);
    if (!byName.has(name)) byName.set(name, cookie);
  }
  return [...byName.values()].join('; ');
}

/** Moves cookies under the base path, and Next's own redirects too: the 308s, such as from a trailing slash. */
export function moveUnderBase(status: number, headers: OutgoingHttpHeaders): void {
  const cookies = [headers['set-cookie'] ?? []].flat();
  if (cookies.length > 0) {
    headers['set-cookie'] = cookies.map((cookie) => cookie.replace(/; Path=\/(?=;|$)/i, `; Path=${basePath()}`));
  }
  if (status !== 308) return;
  headers.location = basePath() + headers.location;
  delete headers.refresh;
}
