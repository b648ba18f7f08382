import { setOptOut } from '@/db/mail';
import { lockMember } from '@/db/members';
import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import { lockOwnAccount } from '../accounts/own-account';
import { isModerator, type Actor } from '../accounts/viewer';
import { parseId } from '../url';
import { isSigned, signature } from '../site/secret';
import { refuse, writeConcurrently, type Result } from '../use-case';

export const TOPIC_NAMES: Record<MailTopic, string> = {
  reply: 'replies to you',
  mention: 'mentions of you',
  follow: 'comments in threads that you follow',
  approval: 'approvals of what you wrote',
  queue: 'work in the moderation queue',
};

export function chooseMail(actor: Actor, wanted: string[]): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const { id } = await lockOwnAccount(tx, actor);
    const offered = MAIL_TOPICS.filter((topic) => topic !== 'queue' || isModerator(actor));
    for (const topic of offered) await setOptOut(tx, id, topic, !wanted.includes(topic));
  });
}

/** Lets whoever holds the mail switch its topic off, without signing in and at any later time. */
export async function unsubscribeToken(memberId: number, topic: MailTopic): Promise<string> {
  return `${memberId}.${topic}.${await signature(`unsubscribe ${memberId} ${topic}`)}`;
}

export async function readUnsubscribeToken(token: string): Promise<{ memberId: number; topic: MailTopic } | undefined> {
  const [id, name, signed = ''] = token.split('.', 3);
  const [memberId, topic] = [parseId(id), MAIL_TOPICS.find((known) => known === name)];
  return memberId && topic && (await isSigned(`unsubscribe ${memberId} ${topic}`, signed))
    ? { memberId, topic }
    : undefined;
}

export async function unsubscribe(token: string): Promise<Result> {
  const choice = await readUnsubscribeToken(token);
  return writeConcurrently(async (tx) => {
    if (!choice) refuse('not-found', 'This unsubscribe link is not complete. Copy it from the mail again.');
    if (await lockMember(tx, choice.memberId)) await setOptOut(tx, choice.memberId, choice.topic, true);
  });
}
