// The payload of an event. It is built when the event is sent, so text that has been removed meanwhile is left out.
import { firstItems } from '@/db/queries/comments/comment-status';
import { findComment } from '@/db/queries/comments/comments';
import type { Db } from '@/db/engine/engine';
import { findEntry } from '@/db/queries/moderation/log';
import { findMember } from '@/db/queries/accounts/members';
import { findPost, findPostHead, type PostHead } from '@/db/queries/posts/posts';
import type { WebhookEvent } from '@/db/vocabulary';
import type { Delivery } from '@/db/queries/notify/webhooks';
import { shortened } from '@/lib/text/html/plain-text';
import { paths } from '@/lib/core/urls/paths';
import { isCommentActive, isTextActive, isThreadActive, textStatusOf } from '@/lib/access/visibility';
import { webUrl } from '@/lib/core/urls/url-key';
import { publicUrl } from '@/lib/core/config/config';
import { anonymous } from '@/lib/access/identity';

/** These limits keep a payload under the 20 kB that the standard recommends, for most texts. */
const MAX_BODY_LENGTH = 4_000;
const MAX_IDS = 1_000;

interface Author {
  id: number | null;
  name: string;
  guest: boolean;
}

interface EventData {
  id: number;
  url: string;
  moderationUrl: string;
  status: 'visible' | 'pending' | 'removed';
  author: Author | null;
  body: string | null;
  holdReason: string | null;
  post: { id: number; url: string; title: string | null; articleUrl: string | null };
  /** Only for a comment. */
  parentId?: number | null;
  /** Only for removed comments: how many the action removed, and the first of their ids. */
  count?: number;
  ids?: number[];
}

export type Payload = { timestamp: string } & (
  | { type: WebhookEvent; data: EventData }
  | { type: 'test'; data: object }
);

export async function payloadOf(db: Db, { event, subjectId, createdAt }: Delivery): Promise<Payload | undefined> {
  const describe = event === 'comment.removed' ? removalData : event.startsWith('post.') ? postData : commentData;
  const data = await describe(db, subjectId);
  return data && { type: event, timestamp: new Date(createdAt).toISOString(), data };
}

async function authorOf(db: Db, of: { authorId: number | null; authorName: string | null }): Promise<Author> {
  const member = of.authorId === null ? undefined : await findMember(db, of.authorId);
  return { id: of.authorId, name: member?.name ?? of.authorName ?? anonymous(), guest: member?.kind === 'guest' };
}

function summaryOf(post: PostHead): EventData['post'] {
  const isShown = isTextActive(post);
  const url = publicUrl(paths.post(post.id));
  return { id: post.id, url, title: isShown ? post.title : null, articleUrl: (isShown && webUrl(post.url)) || null };
}

const REMOVED = { status: 'removed', author: null, body: null, holdReason: null } as const;

async function commentData(db: Db, id: number): Promise<EventData | undefined> {
  const comment = await findComment(db, id);
  const post = comment && (await findPostHead(db, comment.postId));
  if (!comment || !post) return undefined;
  const { parentId } = comment;
  const [url, moderationUrl] = [publicUrl(paths.comment(id)), publicUrl(paths.moderateComment(id))];
  const known = { id, parentId, url, moderationUrl, post: summaryOf(post) };
  if (!isCommentActive(comment) || !isThreadActive(post)) return { ...known, ...REMOVED };
  const status = comment.status === 'pending' ? 'pending' : 'visible';
  const holdReason = status === 'pending' ? comment.holdReason : null;
  const body = shortened(comment.body, MAX_BODY_LENGTH);
  return { ...known, status, author: await authorOf(db, comment), body, holdReason };
}

async function removalData(db: Db, entryId: number): Promise<EventData | undefined> {
  const [entry, ids] = [await findEntry(db, entryId), await firstItems(db, entryId, MAX_IDS)];
  const first = entry && (await commentData(db, entry.commentId ?? ids[0] ?? 0));
  return first && { ...first, count: entry.count, ids };
}

async function postData(db: Db, id: number): Promise<EventData | undefined> {
  const post = await findPost(db, id);
  if (!post) return undefined;
  const [summary, status] = [summaryOf(post), textStatusOf(post)];
  const known = { id, url: summary.url, moderationUrl: publicUrl(paths.moderatePost(id)), post: summary };
  if (status === 'deleted' || !isThreadActive(post)) return { ...known, ...REMOVED };
  const holdReason = status === 'pending' ? post.holdReason : null;
  return {
    ...known,
    status,
    author: await authorOf(db, post),
    body: shortened(post.body, MAX_BODY_LENGTH),
    holdReason,
  };
}
