import { listComments } from '@/db/comment-list';
import { reader } from '@/db/connection';
import { mapPaged, paged, type Paged } from '../paging';
import { toCard, type CommentCard } from './details';

/** What anyone may read, newest first. */
export async function loadPublicComments(
  filter: { postId: number } | { authorId: number },
  page: number,
): Promise<Paged<CommentCard>> {
  const visible = { ...filter, audience: {}, status: 'visible' } as const;
  return mapPaged(await paged(page, (slice) => listComments(reader(), visible, slice)), toCard);
}
