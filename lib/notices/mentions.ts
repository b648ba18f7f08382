import type { Db } from '@/db/engine';
import { findMembersByNameKeys } from '@/db/members';
import { nameKey } from '../accounts/identity';
import { NAME_LENGTH } from '../limits';
import { plainText } from '../markdown/plain-text';

const MOST_MENTIONS = 10;
const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/**
 * Names may contain spaces and punctuation, so every prefix that ends a word is a candidate. The longest comes first.
 */
function possibleNames(rest: string): string[] {
  const characters = [...rest];
  return characters
    .slice(0, NAME_LENGTH)
    .flatMap((_character, index) =>
      WORD_CHARACTER.test(characters[index + 1] ?? '') ? [] : [nameKey(characters.slice(0, index + 1).join(''))],
    )
    .reverse();
}

/** The members that a comment names with @, outside code, quotations and links. */
export async function mentionedIds(db: Db, html: string): Promise<number[]> {
  const text = plainText(html.replace(/<(code|blockquote|a)\b[^]*?<\/\1>/g, ' '));
  const mentions = [...text.matchAll(/(?<![\p{L}\p{N}_@])@(?=\S)/gu)]
    .slice(0, MOST_MENTIONS)
    .map(({ index }) => possibleNames(text.slice(index + 1, index + 2 + 2 * NAME_LENGTH)));
  const members = await findMembersByNameKeys(db, [...new Set(mentions.flat())]);
  const idByKey = new Map(members.map((member) => [member.nameKey, member.id]));
  return mentions.flatMap((names) => idByKey.get(names.find((name) => idByKey.has(name)) ?? '') ?? []);
}
