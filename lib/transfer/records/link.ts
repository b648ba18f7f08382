import { escapeUTF8 } from 'entities';
import { webUrl } from '@/lib/core/urls/url-key';

/** The first paragraph of a link post: its link to the other site. */
export function linkTo(url: string | undefined): string {
  const href = escapeUTF8(webUrl(url) ?? '');
  return href && `<p><a href="${href}">${href}</a></p>`;
}
