import { listComments } from '@/db/comment-list';
import { reader } from '@/db/connection';
import { countUnread, hasUnreadAbout, listNotices, markCommentRead, markRead, type ListedNotice } from '@/db/notices';
import { requireSignedIn, type Actor, type Viewer } from '../accounts/viewer';
import { toCard, type CommentCard } from '../comments/details';
import { LIST_PAGE } from '../limits';
import { mapPaged, paged, type Paged } from '../paging';
import { writeConcurrently, type Result } from '../use-case';

export type Notice = ListedNotice & { comment?: CommentCard };

export function unreadCount(viewer: Viewer): Promise<number> {
  return countUnread(reader(), viewer.id);
}

export async function loadInbox(viewer: Viewer, page: number): Promise<Paged<Notice>> {
  const notices = await paged(page, (slice) => listNotices(reader(), viewer.id, slice));
  const ids = notices.items.flatMap(({ commentId }) => commentId ?? []);
  const comments = await listComments(
    reader(),
    { audience: {}, status: 'visible', ids },
    { limit: LIST_PAGE, offset: 0 },
  );
  const cards = new Map<number | null, CommentCard>(comments.map((comment) => [comment.id, toCard(comment)]));
  return mapPaged(notices, (notice) => ({ ...notice, comment: cards.get(notice.commentId) }));
}

/** Marks the notices up to the newest one that the member has seen, so that one that just came stays unread. */
export function markInboxRead(actor: Actor, upToId: number): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireSignedIn(actor);
    await markRead(tx, actor.id, upToId);
  });
}

/** Opening a comment's own page reads its notice. If storage is out of service, it stays unread. */
export async function noteOpened(viewer: Viewer, commentId: number): Promise<void> {
  if (await hasUnreadAbout(reader(), viewer.id, commentId))
    await writeConcurrently((tx) => markCommentRead(tx, viewer.id, commentId));
}
