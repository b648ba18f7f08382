import { escapeUTF8 } from 'entities';
import { webUrl } from '../../posts/url-key';

/** The paragraph that opens a post which was a link to another site. */
export function linkTo(url: string | undefined): string {
  const href = escapeUTF8(webUrl(url) ?? '');
  return href && `<p><a href="${href}">${href}</a></p>`;
}
