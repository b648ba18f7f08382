import { hasAcceptedComment } from '@/db/comments';
import type { Db } from '@/db/engine';
import { isModerator, type Viewer } from '../accounts/viewer';
import type { Content } from '../comments/content';
import { plainText } from '../markdown/plain-text';
import { foldedWords } from '../search/words';
import type { Settings } from '../site/settings';
import { DAY } from '../time';

const NEW_MEMBER_LINKS = 3;
const NEW_MEMBER_AGE = 3 * DAY;
/** "Thank you!" may be said twice. */
const SHORTEST_SUSPECT_REPEAT = 30;

interface Suspect extends Content {
  trap?: string;
  heading?: string;
  /** The author has lately sent the same text elsewhere. */
  isRepeated: boolean;
}

/** Why a comment must wait for a moderator, if it must. */
export async function holdReason(
  db: Db,
  author: Viewer,
  settings: Settings,
  { body, html, trap, heading = '', isRepeated }: Suspect,
): Promise<string | undefined> {
  if (isModerator(author)) return undefined;
  if (trap) return 'A field that people do not see was filled in';
  const word = heldWordIn([body, plainText(html), heading], settings.heldWords);
  if (word) return `Contains “${word}”`;
  if (isRepeated && body.length >= SHORTEST_SUSPECT_REPEAT) return 'Repeats another comment by the same member';
  if (settings.premoderation === 'all') return 'Every comment is pre-moderated';

  const isFirst = !(await hasAcceptedComment(db, author.id));
  if (isFirst && settings.premoderation === 'first') return 'The member’s first comment';
  const links = html.match(/<a /g)?.length ?? 0;
  const isNew = isFirst || Date.now() < author.createdAt + NEW_MEMBER_AGE;
  return isNew && links > NEW_MEMBER_LINKS ? `${links} links from a new member` : undefined;
}

/** Whole words, whatever their case and accents. The source shows links' addresses; the HTML, what readers see. */
function heldWordIn(texts: string[], heldWords: string[]): string | undefined {
  if (heldWords.length === 0) return undefined;
  const spaced = (text: string): string => ` ${foldedWords(text).join(' ')} `;
  const haystack = texts.map(spaced).join('|');
  return heldWords.find((word) => spaced(word).trim() !== '' && haystack.includes(spaced(word)));
}
