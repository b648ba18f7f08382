// Mail is written to the outbox in the transaction that causes it. It is sent later, so no request waits for SMTP.
import type { Tx } from '@/db/engine/engine';
import { insertMail } from '@/db/queries/notify/mail';
import type { MemberRow } from '@/db/queries/accounts/members';
import { insertNoticeMails, noticeRecipients } from '@/db/queries/notify/notice-mail';
import type { MailTopic } from '@/db/vocabulary';
import { mailLanguage } from '@/lib/core/language/choose';
import { inLanguage } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { config } from '@/lib/core/config/config';
import { loadSettings } from '@/lib/core/settings/settings';
import { oneLine } from '@/lib/core/input';
import { refuse } from '@/lib/core/use-case';

export function sendsMail(): boolean {
  return config().SMTP_URL !== undefined;
}

export function requireMail(): void {
  if (!sendsMail()) refuse('forbidden', t('This site does not send mail.'));
}

export interface Message {
  subject: string;
  paragraphs: string[];
}

/** Calls `write` in the recipient's language, which may differ from that of the request that causes the mail. */
export function composeIn(language: string, siteName: string, write: () => Message): { subject: string; text: string } {
  const { subject, paragraphs } = inLanguage(language, write);
  return { subject: oneLine(`[${siteName}] ${subject}`), text: paragraphs.join('\n\n') };
}

export function recipientOf({ email, contactEmail }: MemberRow): string | null {
  return email ?? contactEmail;
}

/** Queues a mail about the member's account. It is sent even if their email is not verified. */
export async function enqueue(tx: Tx, to: MemberRow, write: () => Message, { isAlert = false } = {}): Promise<void> {
  const recipient = recipientOf(to);
  if (!sendsMail() || !recipient) return;
  const settings = await loadSettings(tx);
  await insertMail(tx, {
    memberId: to.id,
    recipient,
    isAlert: Number(isAlert),
    ...composeIn(mailLanguage(to, settings.language), settings.siteName, write),
  });
}

/**
 * Queues a notice for each member who has a verified email and has not switched its topic off. It calls `write`, and
 * runs one statement, once for each of their languages.
 */
export async function enqueueNotices(
  tx: Tx,
  memberIds: number[],
  { topic, commentId, postId }: { topic: MailTopic; commentId?: number; postId?: number },
  write: () => Message,
): Promise<void> {
  const settings = await loadSettings(tx);
  const idsByLanguage = new Map<string, number[]>();
  for (const recipient of await noticeRecipients(tx, memberIds, topic)) {
    const language = mailLanguage(recipient, settings.language);
    const ids = idsByLanguage.get(language);
    if (ids) ids.push(recipient.id);
    else idsByLanguage.set(language, [recipient.id]);
  }
  for (const [language, ids] of idsByLanguage) {
    await insertNoticeMails(tx, ids, {
      topic,
      commentId: commentId ?? null,
      postId: postId ?? null,
      ...composeIn(language, settings.siteName, write),
    });
  }
}
