// Where paging goes on from, also when the comment that it stopped at has been removed since.
import { insertionIndex, type ThreadNode } from './tree/sorted-tree';
import type { OpenThread } from './open';

/**
 * The index of the first reply to `parent`, or of the first top-level comment, that follows the comment `after`. If
 * that comment has no place among them, it is 0, so that nothing is skipped.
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

  // A removed comment keeps all that it was sorted by, except its pin.
  const gone = (await textsOf([after])).find(({ id }) => id === after);
  if (!gone || gone.arrival === null || gone.pinnedAt !== null || gone.parentId !== (parent?.item.id ?? null)) return 0;
  return insertionIndex(siblings, gone, options.sort);
}
