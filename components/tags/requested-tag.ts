import type { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';

/**
 * The tag in the request's path. `params` is not used, because Next decodes it for route handlers but not for pages.
 */
export function requestedTag(path: typeof paths.tag): string {
  return decodeURIComponent(path.paramIn(currentRequest().url) ?? '');
}
