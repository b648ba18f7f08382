import type { CommentRow } from '@/db/comments';
import type { Db, Tx } from '@/db/engine';
import { optOutsOf, verifiedStaff } from '@/db/mail';
import { findMember, type MemberRow } from '@/db/members';
import { findPostHead } from '@/db/posts';
import type { MailTopic } from '@/db/vocabulary';
import { isModerator, toViewer } from '../accounts/viewer';
import { permalink } from '../address';
import { shortened } from '../markdown/plain-text';
import { trySpend } from '../rate-limit';
import { publicUrl } from '../site/config';
import { HOUR } from '../time';
import { enqueue, sendsMail } from './enqueue';

const QUOTED_LENGTH = 2_000;
const DEEDS = { reply: 'replied to you in', mention: 'mentioned you in', follow: 'commented in' };

export async function takesNotice(db: Db, member: MemberRow, topic: MailTopic): Promise<boolean> {
  return member.verifiedAt !== null && !(await optOutsOf(db, member.id)).includes(topic);
}

export async function mailComment(
  tx: Tx,
  memberId: number,
  topic: keyof typeof DEEDS,
  comment: CommentRow,
): Promise<void> {
  const member = sendsMail() ? await findMember(tx, memberId) : undefined;
  if (!member || !(await takesNotice(tx, member, topic))) return;
  const [author, post] = [await findMember(tx, comment.authorId ?? 0), await findPostHead(tx, comment.postId)];
  const subject = `${author?.name} ${DEEDS[topic]} “${post?.title}”`;
  // The source reads as plain text, and keeps its quotations, lists and links.
  const paragraphs = [
    `${subject}:`,
    shortened(comment.body, QUOTED_LENGTH).replace(/^/gm, '> '),
    `Read and reply: ${publicUrl(permalink(comment.id))}`,
  ];
  await enqueue(tx, member, { subject, paragraphs, topic, commentId: comment.id });
}

/** Tells each moderator that the queue has work, at most once an hour. */
export async function mailModerators(tx: Tx): Promise<void> {
  for (const member of sendsMail() ? await verifiedStaff(tx) : []) {
    if (!isModerator(toViewer(member)) || !(await takesNotice(tx, member, 'queue'))) continue;
    if (!(await trySpend(tx, { key: `queue mail ${member.id}`, most: 1, windowMs: HOUR }))) continue;
    const paragraphs = ['A comment has been held or flagged.', `Open the queue: ${publicUrl('/admin/queue')}`];
    await enqueue(tx, member, { subject: 'The queue has work', paragraphs, topic: 'queue' });
  }
}
