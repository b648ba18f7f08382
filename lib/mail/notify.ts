import type { CommentRow } from '@/db/comments';
import type { Db, Tx } from '@/db/engine';
import { optOutsOf } from '@/db/mail';
import { findMember, listStaff, type MemberRow } from '@/db/members';
import { shareOf } from '@/db/notices';
import { findPostHead, type PostHead, type PostRow } from '@/db/posts';
import type { MailTopic } from '@/db/vocabulary';
import { isModerator, toViewer } from '../accounts/viewer';
import { paths, permalink } from '../paths';
import { postsAndComments } from '../count';
import { withImageUrls } from '../images/urls';
import { shortened } from '../markdown/plain-text';
import { shownTo, textStatusOf } from '../posts/shown';
import { trySpend } from '../rate-limit';
import { publicUrl } from '../site/config';
import { anonymous, markedName } from '../thread/view';
import { HOUR } from '../time';
import { enqueueNotices, sendsMail } from './enqueue';
import { isStaffTopic } from './topics';

const QUOTED_LENGTH = 2_000;
const HEADLINE_VERBS = {
  reply: 'replied to you in',
  mention: 'mentioned you in',
  follow: 'commented in',
  watch: 'commented in',
};
export type CommentTopic = keyof typeof HEADLINE_VERBS;

export async function takesNotice(db: Db, member: MemberRow, topic: MailTopic): Promise<boolean> {
  if (isStaffTopic(topic) && !isModerator(toViewer(member))) return false;
  return member.verifiedAt !== null && !(await optOutsOf(db, member.id)).includes(topic);
}

async function headline(db: Db, topic: CommentTopic, comment: CommentRow): Promise<string> {
  const [author, post] = [await findMember(db, comment.authorId ?? 0), await findPostHead(db, comment.postId)];
  // A moderator may read a held title.
  const title = post && (topic === 'watch' && textStatusOf(post) === 'pending' ? post : shownTo(null, post)).title;
  return `${markedName(author?.name ?? anonymous(), author?.kind === 'guest')} ${HEADLINE_VERBS[topic]} “${title}”`;
}

export async function mailComment(
  tx: Tx,
  memberIds: number[],
  topic: CommentTopic,
  comment: CommentRow,
): Promise<void> {
  if (!sendsMail() || memberIds.length === 0) return;
  const subject = await headline(tx, topic, comment);
  await enqueueNotices(tx, memberIds, { subject, paragraphs: [], topic, commentId: comment.id });
}

/** The text of a mail about a comment. It is made when the mail is sent, so that the outbox holds no copy per follower. */
export async function quotation(db: Db, topic: CommentTopic, comment: CommentRow): Promise<string> {
  const closing =
    topic === 'watch'
      ? moderatorClosing(paths.moderateComment(comment.id), comment.status === 'pending', comment.holdReason)
      : `Read and reply: ${publicUrl(permalink(comment.id))}`;
  return [`${await headline(db, topic, comment)}:`, quoted(comment.body), closing].filter(Boolean).join('\n\n');
}

/** Quotes the Markdown source, which is readable as plain text and keeps its quotations, lists and links. */
function quoted(body: string): string {
  return body && withImageUrls(shortened(body, QUOTED_LENGTH)).replace(/^/gm, '> ');
}

/** How a mail to a moderator who watches ends. */
function moderatorClosing(path: string, isHeld: boolean, holdReason: string | null): string {
  if (!isHeld) return `Delete or reply: ${publicUrl(path)}`;
  return `It waits for a moderator. Reason: ${holdReason}.\n\nApprove, delete or reply: ${publicUrl(path)}`;
}

export type PostTopic = 'watch' | 'mention';

async function postHeadline(db: Db, topic: PostTopic, { authorId, title }: PostHead): Promise<string> {
  const verb = topic === 'watch' ? 'posted' : HEADLINE_VERBS.mention;
  return `${(await findMember(db, authorId ?? 0))?.name ?? anonymous()} ${verb} “${title}”`;
}

export async function mailPost(tx: Tx, memberIds: number[], topic: PostTopic, post: PostHead): Promise<void> {
  if (!sendsMail() || memberIds.length === 0) return;
  const subject = await postHeadline(tx, topic, post);
  await enqueueNotices(tx, memberIds, { subject, paragraphs: [], topic, postId: post.id });
}

/** Like `quotation`, for a post. */
export async function postQuotation(db: Db, topic: PostTopic, post: PostRow): Promise<string> {
  const closing =
    topic === 'watch'
      ? moderatorClosing(paths.moderatePost(post.id), textStatusOf(post) === 'pending', post.holdReason)
      : `Read and reply: ${publicUrl(paths.post(post.id))}`;
  return [await postHeadline(db, topic, post), quoted(post.body), closing].filter(Boolean).join('\n\n');
}

/**
 * Tells each author which of their posts and comments were approved. `postIds` are all the posts that the moderation
 * log entry approved.
 */
export async function mailApproval(tx: Tx, memberIds: number[], entryId: number, postIds: number[]): Promise<void> {
  for (const memberId of sendsMail() ? memberIds : []) {
    const { ownPosts, ownComments, firstPostId, firstCommentId } = await shareOf(tx, memberId, entryId, postIds);
    const subject = `A moderator approved ${postsAndComments(ownPosts, ownComments)} of yours`;
    const path = firstPostId ? paths.post(firstPostId) : permalink(firstCommentId ?? 0);
    const paragraphs = [`${subject}.`, `See it here: ${publicUrl(path)}`];
    await enqueueNotices(tx, [memberId], { subject, paragraphs, topic: 'approval' });
  }
}

/** Tells each moderator that the queue has work, at most once an hour. */
export async function mailModerators(tx: Tx): Promise<void> {
  for (const member of sendsMail() ? await listStaff(tx) : []) {
    if (!(await takesNotice(tx, member, 'queue'))) continue;
    if (!(await trySpend(tx, { key: `queue mail ${member.id}`, most: 1, windowMs: HOUR }))) continue;
    const paragraphs = [
      'A comment or a post has been held or flagged.',
      `Open the queue: ${publicUrl(paths.adminQueue())}`,
    ];
    await enqueueNotices(tx, [member.id], { subject: 'The queue has work', paragraphs, topic: 'queue' });
  }
}
