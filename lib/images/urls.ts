import { basePath } from '../core/urls/base-path';
import { publicUrl } from '../core/config/config';
import { RELATIVE_PATH } from '../core/urls/image-name';

/** Gives a source's uploads their full URLs, for a reader who is not on the site. */
export function withImageUrls(markdown: string): string {
  return markdown.replace(RELATIVE_PATH, (path) => publicUrl(basePath() + path));
}
