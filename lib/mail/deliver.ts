import { createTransport, type SendMailOptions } from 'nodemailer';
import { findComment } from '@/db/comments';
import { reader, transaction } from '@/db/connection';
import { deleteMail, firstDueMail, postponeMail, type Mail } from '@/db/mail';
import { findMember } from '@/db/members';
import { findPostHead } from '@/db/posts';
import { log } from '../log';
import { config, publicUrl } from '../site/config';
import { loadSettings } from '../site/settings';
import { HOUR, MINUTE } from '../time';
import { TOPIC_NAMES, unsubscribeToken } from './choices';
import { takesNotice } from './notify';

/** A process holds a mail for this long while it sends. If it dies meanwhile, another then takes the mail. */
const LEASE = 5 * MINUTE;
const FIRST_RETRY_MS = 2_000;
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

/** Sends the mail that is due, until none is left, one fails or `signal` says to stop. */
export async function deliverMail(signal?: AbortSignal): Promise<void> {
  while (!signal?.aborted) {
    const due = await firstDueMail(reader(), Date.now());
    if (!due) return;
    const mail = { ...due, dueAt: Date.now() + LEASE };
    if (!(await transaction((tx) => postponeMail(tx, due, { dueAt: mail.dueAt }), 'concurrent'))) continue;
    if (await trySending(mail)) {
      await transaction((tx) => deleteMail(tx, mail.id), 'concurrent');
    } else {
      const dueAt = Date.now() + Math.min(FIRST_RETRY_MS * 2 ** mail.failures, HOUR);
      await transaction((tx) => postponeMail(tx, mail, { dueAt, failures: mail.failures + 1 }), 'concurrent');
      return;
    }
  }
}

/** Says whether the mail is done with. */
async function trySending(mail: Mail): Promise<boolean> {
  if (!(await isStillDue(mail))) return true;
  const message = await compose(mail);
  try {
    await createTransport(withTimeouts(config().SMTP_URL ?? '')).sendMail(message);
    return true;
  } catch (error) {
    // Only "no such mailbox" is final. A refused password or relay is the operator's to mend, and the mail waits.
    const { command, response = '', responseCode, code } = error as Record<string, string | undefined>;
    const isFinal = command === 'RCPT TO' && /^55[013]/.test(response) && !/5\.7\.\d|relay|auth/i.test(response);
    log.warn(
      { mail: mail.id, code, command, responseCode },
      isFinal ? 'mail was refused for good' : 'mail will be retried',
    );
    return isFinal;
  }
}

function withTimeouts(smtpUrl: string): string {
  const url = new URL(smtpUrl);
  for (const [name, ms] of Object.entries(TIMEOUTS))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
  return url.href;
}

/** While a mail waited, its comment may have been removed, or its member may have changed address or mind. */
async function isStillDue({ memberId, recipient, topic, commentId }: Mail): Promise<boolean> {
  const member = await findMember(reader(), memberId);
  if (member?.email !== recipient || (topic && !(await takesNotice(reader(), member, topic)))) return false;
  if (commentId === null) return true;
  const comment = await findComment(reader(), commentId);
  return comment?.status === 'visible' && (await findPostHead(reader(), comment.postId))?.status === 'published';
}

async function compose({ memberId, recipient, topic, subject, text }: Mail): Promise<SendMailOptions> {
  const from = config().THICKET_MAIL_FROM ?? {
    name: (await loadSettings()).siteName,
    address: `thicket@${new URL(publicUrl()).hostname}`,
  };
  const message = {
    from,
    to: { name: '', address: recipient },
    subject,
    text,
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
  if (!topic) return message;
  const link = publicUrl(`/unsubscribe/${await unsubscribeToken(memberId, topic)}`);
  return {
    ...message,
    text: `${text}\n\n-- \nStop mail about ${TOPIC_NAMES[topic]}: ${link}`,
    headers: {
      ...message.headers,
      'List-Unsubscribe': { prepared: true, value: `<${link}>` },
      'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    },
  };
}
