import { findComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { deleteMail, firstMail, postponeMail, type Mail } from '@/db/queries/notify/mail';
import { findMember, type MemberRow } from '@/db/queries/accounts/members';
import { findPost, findPostHead } from '@/db/queries/posts/posts';
import { mailLanguage } from '@/lib/core/language/choose';
import { inLanguage } from '@/lib/core/language/scope';
import { currentLanguage } from '@/lib/core/language/translate';
import { logger } from '@/lib/core/runtime/logger';
import { paths } from '@/lib/core/urls/paths';
import { isCommentActive, isCommentPublic, isTextActive, isTextPublic, isThreadPublic } from '@/lib/access/visibility';
import { publicUrl } from '@/lib/core/config/config';
import { loadSettings } from '@/lib/core/settings/settings';
import { DAY, MINUTE } from '@/lib/core/runtime/time';
import { unsubscribeToken } from './choices';
import { recipientOf } from './enqueue';
import { commentMailText, postMailText, wantsNotice, type CommentTopic, type PostTopic } from './notices';
import { send, type Message } from './send';
import { unsubscribeLine } from './topics';
import { deliverDue, type Outcome } from '../outbox';

/** RFC 5321 asks a sender to keep trying for at least four or five days. */
const EXPIRY = 5 * DAY;

/** Sends the mail that is due, and resolves to the next due time. It stops early if the server refuses all mail. */
export function deliverMail(signal?: AbortSignal): Promise<number> {
  return deliverDue(
    {
      leaseMs: 5 * MINUTE,
      firstRetryMs: 2_000,
      first: (dueAfter) => firstMail(reader(), dueAfter),
      update: postponeMail,
      remove: deleteMail,
      send: sendQueued,
    },
    signal,
  );
}

async function sendQueued(mail: Mail): Promise<Outcome<Mail>> {
  const message = await currentMessage(mail);
  const failure = message && (await send(message));
  if (!failure) return {};
  const { cause, kind } = failure;
  const failingSince = Math.min(mail.failingSince ?? Infinity, Date.now());
  if (kind === 'undeliverable' || Date.now() - failingSince >= EXPIRY) {
    logger.warn({ mail: mail.id, cause }, kind === 'undeliverable' ? 'mail was refused for good' : 'mail has expired');
    return { isBlocking: kind === 'blocked' };
  }
  logger.warn({ mail: mail.id, cause }, 'mail will be retried');
  return { retry: { failingSince, lastError: cause }, isBlocking: kind === 'blocked' };
}

/** Completes a queued mail, in its recipient's language. */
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
  if (topic && !(await wantsNotice(reader(), member, topic))) return undefined;
  if (postId !== null) return currentPostText(postId, topic as PostTopic);
  if (commentId === null) return text;
  const comment = await findComment(reader(), commentId);
  const post = comment && (await findPostHead(reader(), comment.postId));
  if (!comment || !post) return undefined;
  const mayBeRead =
    topic === 'watch' ? isCommentActive(comment) && isThreadPublic(post) : isCommentPublic(comment, post);
  return mayBeRead ? commentMailText(reader(), topic as CommentTopic, comment) : undefined;
}

async function currentPostText(postId: number, topic: PostTopic): Promise<string | undefined> {
  const post = await findPost(reader(), postId);
  const mayBeRead = topic === 'watch' ? isTextActive : isTextPublic;
  return post && mayBeRead(post) ? postMailText(reader(), topic, post) : undefined;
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
