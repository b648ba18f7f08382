import type { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';

/** The name in the request's path. Next decodes it for route handlers but not for pages, so neither asks Next. */
export function requestedTag(path: typeof paths.tag): string {
  return decodeURIComponent(path.paramIn(currentRequest().url) ?? '');
}
