import { reader } from '@/db/connection';
import { idsMatching, readAuthors, type Bone } from '@/db/thread';
import { nameKey } from '../accounts/identity';
import { parseQuery } from '../search/words';
import type { Filter } from './options';

/** A test for the comments of a whole thread, whichever page they are on. */
export async function matcherFor(
  postId: number,
  { words, author, onlyNew }: Filter,
  isNew: (comment: Bone) => boolean,
): Promise<(comment: Bone) => boolean> {
  const withWords = words ? await idsWithWords(postId, words) : undefined;
  const byAuthor = author ? await idsByAuthor(postId, author) : undefined;
  return (comment) =>
    (withWords?.has(comment.id) ?? true) && (byAuthor?.has(comment.id) ?? true) && (!onlyNew || isNew(comment));
}

async function idsWithWords(postId: number, words: string): Promise<Set<number>> {
  const phrases = parseQuery(words);
  return new Set(phrases.length > 0 ? await idsMatching(reader(), postId, phrases) : []);
}

async function idsByAuthor(postId: number, author: string): Promise<Set<number>> {
  const rows = await readAuthors(reader(), postId);
  const keys = [nameKey(author), nameKey(author.replace(/^@/, ''))];
  const names = new Set(
    [...new Set(rows.map(([, name]) => name))].filter((name) => keys.includes(nameKey(name ?? ''))),
  );
  return new Set(rows.filter(([, name]) => name !== null && names.has(name)).map(([id]) => id));
}
