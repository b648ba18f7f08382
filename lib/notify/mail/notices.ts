import type { CommentRow } from '@/db/queries/comments/comments';
import type { Db, Tx } from '@/db/engine/engine';
import { optOutsOf } from '@/db/queries/notify/mail';
import { findMember, listStaff, type MemberRow } from '@/db/queries/accounts/members';
import { shareOf } from '@/db/queries/notify/notices';
import { findPostHead, type PostHead, type PostRow } from '@/db/queries/posts/posts';
import { findEffectiveRole } from '@/db/queries/roles';
import type { MailTopic } from '@/db/vocabulary';
import { paths, permalink } from '@/lib/core/urls/paths';
import { postsAndComments } from '@/lib/core/count';
import { withImageUrls } from '@/lib/images/urls';
import { t } from '@/lib/core/language/translate';
import { shortened } from '@/lib/text/html/plain-text';
import { translatedHoldReason } from '@/lib/spam/hold-reasons';
import { shownTo, textStatusOf } from '@/lib/access/visibility';
import { tryConsume } from '@/lib/core/rate-limits/consume';
import { publicUrl } from '@/lib/core/config/config';
import { enqueueNotices, sendsMail } from './enqueue';
import { isStaffTopic } from './topics';
import { anonymous, markedName } from '@/lib/access/identity';
import { rateLimits } from '@/lib/core/rate-limits/table';

const QUOTED_LENGTH = 2_000;

export type CommentTopic = 'reply' | 'mention' | 'follow' | 'watch';

export async function wantsNotice(db: Db, member: MemberRow, topic: MailTopic): Promise<boolean> {
  if (isStaffTopic(topic) && (await findEffectiveRole(db, member)) === 'member') return false;
  return member.verifiedAt !== null && !(await optOutsOf(db, member.id)).includes(topic);
}

/** Returns a function, because one comment may be mailed in several languages. */
async function loadHeadline(db: Db, topic: CommentTopic, comment: CommentRow): Promise<() => string> {
  const [author, post] = [await findMember(db, comment.authorId ?? 0), await findPostHead(db, comment.postId)];
  return () => {
    const name = markedName(author?.name ?? anonymous(), author?.kind === 'guest');
    // A moderator may read a held title.
    const shown = post && (topic === 'watch' && textStatusOf(post) === 'pending' ? post : shownTo(null, post));
    const title = shown?.title ?? '';
    if (topic === 'reply') return t('{name} replied to you in “{title}”', { name, title });
    if (topic === 'mention') return t('{name} mentioned you in “{title}”', { name, title });
    return t('{name} commented in “{title}”', { name, title });
  };
}

export async function mailComment(
  tx: Tx,
  memberIds: number[],
  topic: CommentTopic,
  comment: CommentRow,
): Promise<void> {
  if (!sendsMail() || memberIds.length === 0) return;
  const headline = await loadHeadline(tx, topic, comment);
  await enqueueNotices(tx, memberIds, { topic, commentId: comment.id }, () => ({
    subject: headline(),
    paragraphs: [],
  }));
}

/** The text of a mail about a comment. It is built at sending time, so that the outbox holds no copy per follower. */
export async function commentMailText(db: Db, topic: CommentTopic, comment: CommentRow): Promise<string> {
  const closing =
    topic === 'watch'
      ? moderatorClosing(paths.moderateComment(comment.id), comment.status === 'pending', comment.holdReason)
      : t('Read and reply: {url}', { url: publicUrl(permalink(comment.id)) });
  const headline = await loadHeadline(db, topic, comment);
  return [`${headline()}:`, quoted(comment.body), closing].filter(Boolean).join('\n\n');
}

/** Quotes the Markdown source, which is readable as plain text and keeps its quotations, lists and links. */
function quoted(body: string): string {
  return body && withImageUrls(shortened(body, QUOTED_LENGTH)).replace(/^/gm, '> ');
}

/** The closing lines of a mail to a watching moderator. */
function moderatorClosing(path: string, isHeld: boolean, holdReason: string | null): string {
  const url = publicUrl(path);
  if (!isHeld) return t('Delete or reply: {url}', { url });
  const reason = translatedHoldReason(holdReason ?? '');
  return [
    t('It waits for a moderator. Reason: {reason}.', { reason }),
    t('Approve, delete or reply: {url}', { url }),
  ].join('\n\n');
}

export type PostTopic = 'watch' | 'mention';

async function loadPostHeadline(db: Db, topic: PostTopic, { authorId, title }: PostHead): Promise<() => string> {
  const author = await findMember(db, authorId ?? 0);
  return () => {
    const name = author?.name ?? anonymous();
    return topic === 'watch'
      ? t('{name} posted “{title}”', { name, title })
      : t('{name} mentioned you in “{title}”', { name, title });
  };
}

export async function mailPost(tx: Tx, memberIds: number[], topic: PostTopic, post: PostHead): Promise<void> {
  if (!sendsMail() || memberIds.length === 0) return;
  const headline = await loadPostHeadline(tx, topic, post);
  await enqueueNotices(tx, memberIds, { topic, postId: post.id }, () => ({ subject: headline(), paragraphs: [] }));
}

/** Like `commentMailText`, for a post. */
export async function postMailText(db: Db, topic: PostTopic, post: PostRow): Promise<string> {
  const closing =
    topic === 'watch'
      ? moderatorClosing(paths.moderatePost(post.id), textStatusOf(post) === 'pending', post.holdReason)
      : t('Read and reply: {url}', { url: publicUrl(paths.post(post.id)) });
  const headline = await loadPostHeadline(db, topic, post);
  return [headline(), quoted(post.body), closing].filter(Boolean).join('\n\n');
}

/**
 * Tells each author which of their posts and comments were approved. `postIds` are all the posts that the moderation
 * log entry approved.
 */
export async function mailApproval(tx: Tx, memberIds: number[], entryId: number, postIds: number[]): Promise<void> {
  for (const memberId of sendsMail() ? memberIds : []) {
    const { ownPosts, ownComments, firstPostId, firstCommentId } = await shareOf(tx, memberId, entryId, postIds);
    const path = firstPostId ? paths.post(firstPostId) : permalink(firstCommentId ?? 0);
    await enqueueNotices(tx, [memberId], { topic: 'approval' }, () => {
      const share = postsAndComments(ownPosts, ownComments);
      return {
        subject: t('A moderator approved {postsAndComments} of yours', { postsAndComments: share }),
        paragraphs: [
          t('A moderator approved {postsAndComments} of yours.', { postsAndComments: share }),
          t('See it here: {url}', { url: publicUrl(path) }),
        ],
      };
    });
  }
}

/** Tells each moderator that the queue has work, at most once an hour. */
export async function mailModerators(tx: Tx): Promise<void> {
  for (const member of sendsMail() ? await listStaff(tx) : []) {
    if (!(await wantsNotice(tx, member, 'queue'))) continue;
    if (!(await tryConsume(tx, rateLimits.queueMail(member.id)))) continue;
    await enqueueNotices(tx, [member.id], { topic: 'queue' }, () => ({
      subject: t('The queue has work'),
      paragraphs: [
        t('A comment or a post has been held or flagged.'),
        t('Open the queue: {url}', { url: publicUrl(paths.adminQueue()) }),
      ],
    }));
  }
}
