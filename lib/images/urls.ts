import { basePath } from '../core/urls/base-path';
import { publicUrl } from '../core/config/config';
import { RELATIVE_PATH } from '../core/urls/image-name';

/** Makes the URLs of uploads in Markdown absolute, for use outside the site. */
export function withImageUrls(markdown: string): string {
  return markdown.replace(RELATIVE_PATH, (path) => publicUrl(basePath() + path));
}
