// The base path: the path of THICKET_URL, such as "/talk". It is empty for a site at the root of its host.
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

/** Strips the base path. Next routes without it, and texts store links without it, so that the site can move. */
export function withoutBase(url: string): string {
  return url.slice(current.path.length);
}
