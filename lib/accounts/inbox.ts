import { listComments } from '@/db/queries/comments/comment-list';
import { pageReader, reader } from '@/db/engine/connection';
import { findEntry } from '@/db/queries/moderation/log';
import {
  countUnread,
  hasUnreadAbout,
  listNotices,
  markRead,
  markReadAbout,
  shareOf,
  type ListedNotice,
  type NoticeSubject,
  type Share,
} from '@/db/queries/notify/notices';
import { requireSignedIn, type Actor, type Viewer } from '../access/viewer';
import type { CommentCard } from '../comments/details';
import { toListCard } from '../comments/list';
import { audienceOf, canReadComment } from '../access/visibility';
import { MAX_COUNTED } from '../core/count';
import { LIST_PAGE_SIZE } from '../core/limits';
import { postIdsIn } from '../moderation-log/record';
import { paged, type Paged } from '../core/paging';
import { writeConcurrently, type Result } from '../core/use-case';

/**
 * A moderator's action on a member's posts and comments. `threadComments` counts the comments removed with those posts.
 */
export type Decision = Share & { reason: string; threadComments: number; isAboutProfile: boolean };

export type Notice = ListedNotice & { comment?: CommentCard; decision?: Decision };

export function unreadCount(viewer: Viewer): Promise<number> {
  return countUnread(reader(), audienceOf(viewer), MAX_COUNTED);
}

export async function loadInbox(viewer: Viewer, page: number): Promise<Paged<Notice>> {
  const notices = await paged(page, (slice) => listNotices(pageReader(slice), audienceOf(viewer), slice));
  const ids = notices.items.flatMap(({ commentId }) => commentId ?? []);
  const comments = await listComments(
    reader(),
    { audience: audienceOf(viewer), ids },
    { limit: LIST_PAGE_SIZE, offset: 0 },
  );
  const readable = comments.filter((comment) => canReadComment(viewer, comment));
  const cards = new Map<number | null, CommentCard>(readable.map((comment) => [comment.id, toListCard(comment)]));
  const items: Notice[] = [];
  for (const notice of notices.items) {
    items.push({ ...notice, comment: cards.get(notice.commentId), decision: await decisionIn(viewer, notice) });
  }
  return { ...notices, items };
}

async function decisionIn(viewer: Viewer, { entryId }: ListedNotice): Promise<Decision | undefined> {
  const entry = entryId === null ? undefined : await findEntry(reader(), entryId);
  if (!entry) return undefined;
  const share = await shareOf(reader(), viewer.id, entry.id, postIdsIn(entry.details));
  return {
    ...share,
    isAboutProfile: entry.kind === 'clear-profile',
    reason: entry.reason,
    threadComments: (share.ownPosts && entry.details.threadComments) ?? 0,
  };
}

/** Marks notices as read up to the newest one that the member has seen, so that later ones stay unread. */
export function markInboxRead(actor: Actor, upToId: number): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireSignedIn(actor);
    await markRead(tx, actor.id, upToId);
  });
}

/** Marks the notice of a comment or a post as read when its page is opened. During a storage outage it stays unread. */
export async function markOpenedAsRead(viewer: Viewer, subject: NoticeSubject): Promise<void> {
  if (await hasUnreadAbout(reader(), viewer.id, subject))
    await writeConcurrently((tx) => markReadAbout(tx, viewer.id, subject));
}
