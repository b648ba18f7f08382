import { setOptOut } from '@/db/queries/notify/mail';
import { lockMember } from '@/db/queries/accounts/members';
import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { parseId } from '@/lib/core/urls/url';
import { isSigned, signature } from '@/lib/core/config/secret';
import { refuse, writeConcurrently, type Result } from '@/lib/core/use-case';
import { topicsFor } from './topics';
import { lockOwnAccount } from '@/lib/access/lock-account';

export function chooseMail(actor: Actor, wanted: string[]): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const { id } = await lockOwnAccount(tx, actor);
    for (const topic of topicsFor(actor)) await setOptOut(tx, id, topic, !wanted.includes(topic));
  });
}

/** The token switches a topic off without a sign-in, and never expires. */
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
    if (!choice) refuse('not-found', t('This unsubscribe link is not complete. Copy it from the mail again.'));
    if (await lockMember(tx, choice.memberId)) await setOptOut(tx, choice.memberId, choice.topic, true);
  });
}
