import { MAIL_TOPICS, type MailTopic } from '@/db/vocabulary';
import { isGuest, isModerator, type Actor } from '../accounts/viewer';

export const TOPIC_NAMES: Record<MailTopic, string> = {
  reply: 'replies to you',
  mention: 'mentions of you',
  follow: 'comments in threads that you follow',
  approval: 'approvals of what you wrote',
  queue: 'work in the moderation queue',
  watch: 'the new comments and posts that you watch',
};

export function isStaffTopic(topic: MailTopic): boolean {
  return topic === 'queue' || topic === 'watch';
}

/** The topics that this person can get mail about. A guest has no name to be mentioned by. */
export function topicsFor(actor: Actor): MailTopic[] {
  return MAIL_TOPICS.filter((topic) =>
    isStaffTopic(topic) ? isModerator(actor) : topic !== 'mention' || !isGuest(actor),
  );
}
