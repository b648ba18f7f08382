import { escapeUTF8 } from 'entities';
import { listComments, type ListedComment } from '@/db/queries/comments/comment-list';
import { pageReader } from '@/db/engine/connection';
import { t } from '../core/language/translate';
import { permalink } from '../core/urls/paths';
import { excerpt } from '../text/html/plain-text';
import { mapPaged, paged, type Paged } from '../core/paging';
import { publicUrl } from '../core/config/config';
import { toCard, type CommentCard } from './details';

/** Longer than the HTML of an ordinary comment of the maximum size. */
const MAX_LISTED_HTML_LENGTH = 40_000;
const EXCERPT_LENGTH = 2_000;

/** A list shows only the beginning of a very long comment, because a page of them would be megabytes. */
export function toListCard(listed: ListedComment): CommentCard {
  if (listed.html.length <= MAX_LISTED_HTML_LENGTH) return toCard(listed);
  const rest = `<a href="${escapeUTF8(publicUrl(permalink(listed.id)))}">${escapeUTF8(t('Read it all'))}</a>`;
  return toCard({ ...listed, html: `<p>${escapeUTF8(excerpt(listed.html, EXCERPT_LENGTH))} ${rest}</p>` });
}

/** Public comments, newest first. */
export async function loadPublicComments(
  filter: { postId: number } | { authorId: number },
  page: number,
): Promise<Paged<CommentCard>> {
  const visible = { ...filter, audience: {}, status: 'visible' } as const;
  return mapPaged(await paged(page, (slice) => listComments(pageReader(slice), visible, slice)), toListCard);
}
