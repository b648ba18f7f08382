// Mail is written to the outbox in the transaction that causes it. Sending comes later, and slows nobody.
import type { Tx } from '@/db/engine';
import { insertMail } from '@/db/mail';
import type { MemberRow } from '@/db/members';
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
  /** Makes it a notice, which the member can switch off. */
  topic?: MailTopic;
  commentId?: number;
}

export async function enqueue(tx: Tx, to: MemberRow, { subject, paragraphs, ...about }: Message): Promise<void> {
  if (!sendsMail() || !to.email) return;
  await insertMail(tx, {
    ...about,
    memberId: to.id,
    recipient: to.email,
    subject: oneLine(`[${(await loadSettings(tx)).siteName}] ${subject}`),
    text: paragraphs.join('\n\n'),
  });
}
