import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import { isGuest, isModerator, type Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';

/** Use this label on its own. Put into a sentence, it could not be translated. */
export function topicName(topic: MailTopic): string {
  return {
    reply: t('replies to you', { $context: 'what to get mail about' }),
    mention: t('mentions of you', { $context: 'what to get mail about' }),
    follow: t('comments in threads that you follow', { $context: 'what to get mail about' }),
    approval: t('approvals of what you wrote', { $context: 'what to get mail about' }),
    queue: t('work in the moderation queue', { $context: 'what to get mail about' }),
    watch: t('the new comments and posts that you watch', { $context: 'what to get mail about' }),
  }[topic];
}

/** The last line of a notice. */
export function unsubscribeLine(topic: MailTopic, url: string): string {
  return {
    reply: t('Stop mail about replies to you: {url}', { url }),
    mention: t('Stop mail about mentions of you: {url}', { url }),
    follow: t('Stop mail about comments in threads that you follow: {url}', { url }),
    approval: t('Stop mail about approvals of what you wrote: {url}', { url }),
    queue: t('Stop mail about work in the moderation queue: {url}', { url }),
    watch: t('Stop mail about the new comments and posts that you watch: {url}', { url }),
  }[topic];
}

export function isStaffTopic(topic: MailTopic): boolean {
  return topic === 'queue' || topic === 'watch';
}

/** The topics that this person can get mail about. Guests cannot be mentioned. */
export function topicsFor(actor: Actor): MailTopic[] {
  return MAIL_TOPICS.filter((topic) =>
    isStaffTopic(topic) ? isModerator(actor) : topic !== 'mention' || !isGuest(actor),
  );
}
