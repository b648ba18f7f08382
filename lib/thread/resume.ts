// Finds where the next page starts, even if the last comment of the previous page has been removed.
import { insertionIndex, type ThreadNode } from './tree/sorted-tree';
import type { OpenThread } from './open';

/**
 * Returns the index that follows the comment `after` among the replies to `parent`, or among the top-level comments.
 * If that comment is not one of them, it returns 0, so that nothing is skipped.
 */
export async function startAfter(
  { shown, options, textsOf }: OpenThread,
  parent: ThreadNode | undefined,
  after: number | undefined,
): Promise<number> {
  if (after === undefined) return 0;
  const siblings = shown.below(parent, options.sort);
  const node = shown.forest.byId.get(after);
  const index = node ? siblings.indexOf(node) : -1;
  if (index >= 0) return index + 1;

  // A removed comment keeps its sort keys, except its pin.
  const gone = (await textsOf([after])).find(({ id }) => id === after);
  if (!gone || gone.arrival === null || gone.pinnedAt !== null || gone.parentId !== (parent?.item.id ?? null)) return 0;
  return insertionIndex(siblings, gone, options.sort);
}
