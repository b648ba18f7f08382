import { engine, reader } from '@/db/engine/connection';
import { guestsAmong } from '@/db/queries/accounts/guests';
import { findMembersByNameKeys } from '@/db/queries/accounts/members';
import { idsMatching, type CommentNode } from '@/db/queries/comments/thread';
import { nameKey } from '../access/identity';
import type { Query } from '../search/query';
import { eachInTurns } from '../core/runtime/turns';
import { SortedTree } from './tree/sorted-tree';
import type { Filter } from './options';

type Test = (comment: CommentNode) => boolean;

/** Returns the filter as a predicate for any comment of the thread. `query` is the parsed form of `words`. */
export async function matcherFor(
  postId: number,
  whole: SortedTree,
  { words, author, onlyNew }: Filter,
  query: Query,
  isNew: Test,
): Promise<Test> {
  const hasWords = words ? await wordsTest(postId, query) : undefined;
  const isByAuthor = author ? await authorTest(whole, author) : undefined;
  return (comment) => (!onlyNew || isNew(comment)) && (hasWords?.(comment) ?? true) && (isByAuthor?.(comment) ?? true);
}

async function wordsTest(postId: number, { terms }: Query): Promise<Test> {
  const ids = new Set<number>();
  if (terms.length > 0) await eachInTurns(await idsMatching(postId, terms), (id) => ids.add(id));
  return ({ id }) => ids.has(id);
}

async function authorTest(whole: SortedTree, author: string): Promise<Test> {
  const keys = [nameKey(author), nameKey(author.replace(/^@/, ''))];
  const authorIds = new Set<number>();
  await eachInTurns(whole.forest.byId.values(), ({ item }) => item.authorId !== null && authorIds.add(item.authorId));
  // Guests may share a name, so theirs have no key to look up.
  const guests = (await guestsAmong(engine().background, [...authorIds])).filter(({ name }) =>
    keys.includes(nameKey(name)),
  );
  const memberIds = [...(await findMembersByNameKeys(reader(), keys)), ...guests].map(({ id }) => id);
  return (comment) => {
    if (comment.authorId !== null) return memberIds.includes(comment.authorId);
    return comment.importedName !== null && keys.includes((comment.importedNameKey ??= nameKey(comment.importedName)));
  };
}

/** Returns the tree of the matches, with their ancestors unless `matchesOnly`. */
export async function narrow(whole: SortedTree, matches: Test, { matchesOnly }: Filter): Promise<SortedTree> {
  if (!matchesOnly) return whole.narrowedTo(matches);
  const comments: CommentNode[] = [];
  await eachInTurns(
    whole.forest.byId.values(),
    ({ item }) => matches(item) && comments.push({ ...item, parentId: null }),
  );
  return SortedTree.of(comments, matches);
}
