import { hasAcceptedComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { hasListedPost } from '@/db/queries/posts/posts';
import type { Referents } from '@/db/vocabulary';
import { isGuest, isModerator, type Viewer } from '../access/viewer';
import type { Content } from '../text/content';
import { hasNewImage } from '../images/uses';
import { plainText } from '../text/html/plain-text';
import { LINK_REL } from '../text/html/policy';
import { foldedWords } from '../text/words/words';
import type { Settings } from '../core/settings/settings';
import { DAY } from '../core/runtime/time';
import { holdReasons } from './hold-reasons';

const NEW_MEMBER_LINKS = 3;
const NEW_MEMBER_AGE = 3 * DAY;
/** Shorter texts, such as "Thank you!", may be repeated without being held. */
const MIN_SUSPECT_REPEAT_LENGTH = 30;

interface Suspect extends Content {
  kind: 'comment' | 'post';
  honeypot?: string;
  /** A hold reason from the checks for guests. */
  suspicion?: string;
  title?: string;
  /** Whether the author recently sent the same text elsewhere. */
  isRepeated: boolean;
  /** The referents before this edit, which have already been checked. */
  earlier?: Referents | null;
}

/** Returns the reason to hold a comment or a post for a moderator, or undefined if there is none. */
export async function holdReason(
  db: Db,
  author: Viewer,
  settings: Settings,
  { kind, body, html, honeypot, suspicion, title = '', isRepeated, referents, earlier, ...prepared }: Suspect,
): Promise<string | undefined> {
  if (isModerator(author)) return undefined;
  if (honeypot) return holdReasons.honeypot();
  if (suspicion) return suspicion;
  if (settings.heldWords.length > 0) {
    // The folded words are missing if the list of held words was still empty when the text was prepared.
    const { sourceWords = foldedWords(body).join(' '), shownWords = foldedWords(plainText(html)).join(' ') } = prepared;
    const texts = [sourceWords, shownWords, foldedWords(title).join(' ')];
    const word = heldWordIn(texts, settings.heldWords);
    if (word) return holdReasons.heldWord(word);
  }
  const isPost = kind === 'post';
  if (isRepeated && body.length >= MIN_SUSPECT_REPEAT_LENGTH)
    return isPost ? holdReasons.repeatedPost() : holdReasons.repeatedComment();
  if (settings.premoderation === 'all') return isPost ? holdReasons.everyPost() : holdReasons.everyComment();

  const isAccepted = await hasAcceptedText(db, author, kind);
  if (!isAccepted && isGuest(author) && settings.guestComments === 'moderated') return holdReasons.newGuest();
  if (!isAccepted && settings.premoderation === 'first')
    return isPost ? holdReasons.firstPost() : holdReasons.firstComment();
  if (isAccepted && !hasJustJoined(author)) return undefined;
  if (settings.newMemberImages === 'held' && hasNewImage(referents, earlier)) return holdReasons.newMemberImage();
  // Counts only external links, not mentions, footnotes or uploads.
  const links = html.split(`rel="${LINK_REL}"`).length - 1;
  return links > NEW_MEMBER_LINKS ? holdReasons.newMemberLinks(links) : undefined;
}

async function hasAcceptedText(db: Db, { id }: Viewer, kind: Suspect['kind']): Promise<boolean> {
  return (await hasAcceptedComment(db, id)) || (kind === 'post' && (await hasListedPost(db, id)));
}

function hasJustJoined({ createdAt }: Viewer): boolean {
  return Date.now() < createdAt + NEW_MEMBER_AGE;
}

/** Whether an image would be a reason to hold this member's comment or post. */
export async function holdsImagesOf(author: Viewer, settings: Settings, kind: Suspect['kind']): Promise<boolean> {
  if (isModerator(author) || settings.newMemberImages !== 'held') return false;
  return hasJustJoined(author) || !(await hasAcceptedText(reader(), author, kind));
}

/** This is the only reason that an author is told. The others would teach a spammer how to get past the checks. */
export function isHeldForImage(reason: string | null): boolean {
  return reason !== null && reason === holdReasons.newMemberImage();
}

/**
 * Finds a held word or phrase in folded texts, in one pass over each. It matches whole words, ignoring case and
 * accents.
 */
export function heldWordIn(foldedTexts: string[], heldWords: string[]): string | undefined {
  const byFirstWord = new Map<string | undefined, [held: string, phrase: string[]][]>();
  for (const held of heldWords) {
    const phrase = foldedWords(held);
    byFirstWord.set(phrase[0], [...(byFirstWord.get(phrase[0]) ?? []), [held, phrase]]);
  }
  for (const words of foldedTexts.map((text) => text.split(' '))) {
    for (let start = 0; start < words.length; start++) {
      const found = byFirstWord
        .get(words[start])
        ?.find(([, phrase]) => phrase.every((word, offset) => words[start + offset] === word));
      if (found) return found[0];
    }
  }
  return undefined;
}
