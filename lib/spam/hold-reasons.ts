// Why a comment or a post waits for a moderator. A reason is stored, exported and given by the API in English, and is
// translated when it is shown. A stored reason is recognised by its English wording, so do not reword one.
import { inEnglish } from '../core/language/scope';
import { t } from '../core/language/translate';

/** Each message takes at most one value, which `valueIn` must be able to extract from the English text. */
const MESSAGES = {
  honeypot: () => t('A field that people do not see was filled in'),
  heldWord: (word: string) => t('Contains “{word}”', { word }),
  repeatedComment: () => t('Repeats another comment by the same member'),
  repeatedPost: () => t('Repeats another post by the same member'),
  everyComment: () => t('Every comment is pre-moderated'),
  everyPost: () => t('Every post is pre-moderated'),
  firstComment: () => t('The member’s first comment'),
  firstPost: () => t('The member’s first post'),
  newGuest: () => t('No comment by this guest has been approved yet'),
  newMemberImage: () => t('An image from a new member'),
  // `#` would put a comma in 1000, which stored reasons do not have.
  newMemberLinks: (links: number) =>
    t('{links, plural, one {{links} link} other {{links} links}} from a new member', { links }),
  unreviewedTitle: () => t('The comment that brought this title was held or removed'),
  noProofOfWork: () => t('Sent without the proof of work, which needs JavaScript'),
  akismetSpam: () => t('Akismet takes it for spam'),
  akismetRefusedKey: () => t('Akismet did not check it. It refused THICKET_AKISMET_KEY'),
  akismetNoVerdict: (httpStatus: number) =>
    t('Akismet did not check it. It answered {httpStatus}, with no verdict', { httpStatus }),
  akismetLate: (seconds: number) =>
    t('Akismet did not check it. It took more than {seconds, plural, one {# second} other {# seconds}}', { seconds }),
  akismetUnreachable: () => t('Akismet did not check it. It could not be reached'),
};

type Message = (value: string | number) => string;

const messages = Object.entries(MESSAGES) as [name: string, format: Message][];

/** The same messages, always in English, for storing. */
export const holdReasons = Object.fromEntries(
  messages.map(([name, format]): [string, Message] => [name, (value) => inEnglish(() => format(value))]),
) as unknown as typeof MESSAGES;

/** Extracts the quoted text at the end of a reason, or else its first number. */
function valueIn(stored: string): string | number {
  return /^[^“]*“(.*)”$/s.exec(stored)?.[1] ?? Number(/\d+/.exec(stored)?.[0] ?? 0);
}

/** Translates a stored reason. An unrecognised one is returned unchanged. */
export function translatedHoldReason(stored: string): string {
  const value = valueIn(stored);
  const found = inEnglish(() => messages.find(([, format]) => format(value) === stored));
  return found ? found[1](value) : stored;
}
