import type { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';

/** The name in the request's path. Next decodes it for route handlers but not for pages, so neither asks Next. */
export function requestedTag(path: typeof paths.tag): string {
  return decodeURIComponent(path.paramIn(currentRequest().url) ?? '');
}
