import { findComment } from '@/db/queries/comments/comments';
import { reader, transaction } from '@/db/engine/connection';
import { deleteMail, firstDueMail, postponeMail, type Mail } from '@/db/queries/notify/mail';
import { findMember, type MemberRow } from '@/db/queries/accounts/members';
import { findPost, findPostHead } from '@/db/queries/posts/posts';
import { mailLanguage } from '@/lib/core/language/choose';
import { inLanguage } from '@/lib/core/language/scope';
import { currentLanguage } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { paths } from '@/lib/core/urls/paths';
import { isTextPublic, isTextActive } from '@/lib/access/visibility';
import { publicUrl } from '@/lib/core/config/config';
import { loadSettings } from '@/lib/core/settings/settings';
import { DAY, HOUR, MINUTE } from '@/lib/core/runtime/time';
import { unsubscribeToken } from './choices';
import { recipientOf } from './enqueue';
import type { Failure } from './failure';
import { postQuotation, quotation, takesNotice, type CommentTopic, type PostTopic } from './notices';
import { send, type Message } from './send';
import { unsubscribeLine } from './topics';
import { yieldToEventLoop } from '@/db/engine/batches';

/** A process reserves a mail for this long while it sends. If it dies, another sends the mail afterwards. */
const LEASE = 5 * MINUTE;
const FIRST_RETRY_MS = 2_000;
/** RFC 5321 asks a sender to keep trying for at least four or five days. */
const EXPIRY = 5 * DAY;

/** Sends the mail that is due. It stops early if the server is refusing all mail, or if `signal` is aborted. */
export async function deliverMail(signal?: AbortSignal): Promise<void> {
  while (!signal?.aborted) {
    const due = await firstDueMail(reader(), Date.now());
    if (!due) return;
    const mail = { ...due, dueAt: Date.now() + LEASE };
    if (!(await transaction((tx) => postponeMail(tx, due, { dueAt: mail.dueAt }), 'concurrent'))) continue;
    const message = await currentMessage(mail);
    const failure = message && (await send(message));
    await (failure ? retryOrGiveUp(mail, failure) : remove(mail));
    if (failure?.kind === 'blocked') return;
    // Lets requests run. Dropping thousands of mails about a deleted comment would otherwise block the event loop.
    await yieldToEventLoop();
  }
}

function remove(mail: Mail): Promise<void> {
  return transaction((tx) => deleteMail(tx, mail.id), 'concurrent');
}

async function retryOrGiveUp(mail: Mail, { cause, kind }: Failure): Promise<void> {
  const now = Date.now();
  const failingSince = mail.failingSince ?? now;
  if (kind === 'undeliverable' || now - failingSince >= EXPIRY) {
    logger.warn({ mail: mail.id, cause }, kind === 'undeliverable' ? 'mail was refused for good' : 'mail has expired');
    return remove(mail);
  }
  logger.warn({ mail: mail.id, cause }, 'mail will be retried');
  const dueAt = now + Math.min(FIRST_RETRY_MS * 2 ** mail.failures, HOUR);
  const changes = { dueAt, failures: mail.failures + 1, failingSince, lastError: cause };
  await transaction((tx) => postponeMail(tx, mail, changes), 'concurrent');
}

/** What is added to a mail now is in its recipient's language, like what was queued. */
async function currentMessage(mail: Mail): Promise<Message | undefined> {
  const member = await findMember(reader(), mail.memberId);
  const language = mailLanguage(member ?? { language: null, lastLanguage: null }, (await loadSettings()).language);
  return inLanguage(language, async () => {
    const text = await currentText(mail, member);
    return text === undefined ? undefined : compose(mail, text);
  });
}

/**
 * The text to send, or undefined if the mail should be dropped. While it waited, its comment may have been hidden, or
 * its member may have changed their email or unsubscribed.
 */
async function currentText(mail: Mail, member: MemberRow | undefined): Promise<string | undefined> {
  const { recipient, topic, commentId, postId, text, isAlert } = mail;
  if (isAlert) return text;
  if (!member || recipientOf(member) !== recipient) return undefined;
  if (topic && !(await takesNotice(reader(), member, topic))) return undefined;
  if (postId !== null) return currentPostText(postId, topic as PostTopic);
  if (commentId === null) return text;
  const comment = await findComment(reader(), commentId);
  if (comment?.status !== 'visible' && !(comment?.status === 'pending' && topic === 'watch')) return undefined;
  if ((await findPostHead(reader(), comment.postId))?.status !== 'published') return undefined;
  return quotation(reader(), topic as CommentTopic, comment);
}

async function currentPostText(postId: number, topic: PostTopic): Promise<string | undefined> {
  const post = await findPost(reader(), postId);
  const mayBeRead = topic === 'watch' ? isTextActive : isTextPublic;
  return post && mayBeRead(post) ? postQuotation(reader(), topic, post) : undefined;
}

async function compose({ memberId, recipient, topic, subject }: Mail, text: string): Promise<Message> {
  const language = currentLanguage();
  if (!topic) return { recipient, subject, text, language };
  const link = publicUrl(paths.unsubscribeInOneClick(await unsubscribeToken(memberId, topic)));
  return {
    recipient,
    subject,
    text: `${text}\n\n-- \n${unsubscribeLine(topic, link)}`,
    language,
    headers: {
      'List-Unsubscribe': { prepared: true, value: `<${link}>` },
      'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    },
  };
}
