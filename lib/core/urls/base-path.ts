// The path that the site is served under: that of THICKET_URL, such as "/talk". It is empty at the root of a host.
import { perProcess } from '../runtime/per-process';

const current = perProcess('base path', () => ({ path: '' }));

export function setBasePath(path: string): void {
  current.path = path;
}

export function basePath(): string {
  return current.path;
}

/** Whether a path, which may have a query, is one of the site's. */
export function isUnderBase(url: string): boolean {
  return url.startsWith(current.path) && '/?#'.includes(url.charAt(current.path.length));
}

/** One of the site's paths as Next routes it, and as texts store it, so that they survive a move of the site. */
export function withoutBase(url: string): string {
  return url.slice(current.path.length);
}
