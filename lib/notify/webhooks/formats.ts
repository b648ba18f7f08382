// Formats a payload for each kind of receiver. In a chat message, people's text is escaped, so that it cannot add
// formatting, disguise a link or ping anyone.
import type { WebhookFormat } from '@/db/vocabulary';
import { count } from '@/lib/core/count';
import { shortened } from '@/lib/text/html/plain-text';
import { oneLine } from '@/lib/core/input';
import type { Payload } from './payload';
import { markedName } from '@/lib/access/identity';

/** With a title and a name, and every character escaped, a message stays under Discord's 2,000 characters. */
const QUOTED_LENGTH = 400;
const MAX_TITLE_LENGTH = 100;
const DISCORD_SUPPRESS_EMBEDS = 4;

const HEADLINES = { created: 'New', held: 'Held', flagged: 'Flagged', removed: 'Removed' };

function chatMessage(payload: Payload, escape: (text: string) => string): string {
  if (payload.type === 'test') return 'This is a test from Thicket. The webhook works.';
  const [subject = '', change] = payload.type.split('.') as [string, keyof typeof HEADLINES];
  const { author, body, post, moderationUrl, count: number = 1 } = payload.data;
  const headline = [
    HEADLINES[change],
    number > 1 ? count(number, subject) : subject,
    author && `by ${markedName(author.name, author.guest)}`,
    post.title && `${subject === 'post' ? 'titled' : 'on'} “${shortened(post.title, MAX_TITLE_LENGTH)}”`,
  ];
  const quoted = body && `“${shortened(oneLine(body), QUOTED_LENGTH)}”`;
  return [escape(headline.filter(Boolean).join(' ')), quoted && escape(quoted), moderationUrl]
    .filter(Boolean)
    .join('\n');
}

/** Slack reads mentions and links only between angle brackets, and decodes only these three entities. */
function escapeForSlack(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function escapeForDiscord(text: string): string {
  return text.replace(/[\\*_~`|<>[\]@]/g, '\\$&');
}

export function bodyIn(format: WebhookFormat, payload: Payload): object {
  switch (format) {
    case 'standard':
      return payload;
    case 'slack':
      return { text: chatMessage(payload, escapeForSlack), mrkdwn: false, unfurl_links: false, unfurl_media: false };
    case 'discord': {
      const content = chatMessage(payload, escapeForDiscord);
      return { content, allowed_mentions: { parse: [] }, flags: DISCORD_SUPPRESS_EMBEDS };
    }
  }
}

/** The format that a URL's receiver needs, guessed from its host. */
export function formatFor({ hostname, pathname }: URL): WebhookFormat {
  if (hostname === 'hooks.slack.com') return 'slack';
  if (!/(^|\.)discord(app)?\.com$/.test(hostname)) return 'standard';
  return pathname.endsWith('/slack') ? 'slack' : 'discord';
}
