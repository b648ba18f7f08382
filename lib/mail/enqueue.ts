// Mail is written to the outbox in the transaction that causes it. It is sent later, so no request waits for SMTP.
import type { Tx } from '@/db/engine';
import { insertMail } from '@/db/mail';
import type { MemberRow } from '@/db/members';
import { insertNoticeMails } from '@/db/notice-mail';
import type { MailTopic } from '@/db/vocabulary';
import { config } from '../site/config';
import { loadSettings } from '../site/settings';
import { oneLine } from '../text';
import { refuse } from '../use-case';

export function sendsMail(): boolean {
  return config().SMTP_URL !== undefined;
}

export function requireMail(): void {
  if (!sendsMail()) refuse('forbidden', 'This site does not send mail.');
}

interface Message {
  subject: string;
  paragraphs: string[];
}

async function subjectAndText(tx: Tx, { subject, paragraphs }: Message): Promise<{ subject: string; text: string }> {
  return { subject: oneLine(`[${(await loadSettings(tx)).siteName}] ${subject}`), text: paragraphs.join('\n\n') };
}

export function recipientOf({ email, contactEmail }: MemberRow): string | null {
  return email ?? contactEmail;
}

/** Queues a mail about the member's account. It is sent even if their email is not verified. */
export async function enqueue(tx: Tx, to: MemberRow, message: Message, { isAlert = false } = {}): Promise<void> {
  const recipient = recipientOf(to);
  if (!sendsMail() || !recipient) return;
  await insertMail(tx, {
    memberId: to.id,
    recipient,
    isAlert: Number(isAlert),
    ...(await subjectAndText(tx, message)),
  });
}

/** Queues a notice for those members who have a verified email and have not switched its topic off. */
export async function enqueueNotices(
  tx: Tx,
  memberIds: number[],
  { topic, commentId, postId, ...message }: Message & { topic: MailTopic; commentId?: number; postId?: number },
): Promise<void> {
  await insertNoticeMails(tx, memberIds, {
    topic,
    commentId: commentId ?? null,
    postId: postId ?? null,
    ...(await subjectAndText(tx, message)),
  });
}
