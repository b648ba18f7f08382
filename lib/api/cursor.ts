// A pagination cursor has three parts: the last comment returned, the thread's version then, and whether that comment's
// branch was pinned.
import { lineageOf } from '@/db/queries/comments/ancestry';
import { reader } from '@/db/engine/connection';
import type { ThreadNode } from '../thread/tree/sorted-tree';
import type { OpenThread } from '../thread/open';
import { isPinned } from '../thread/tree/order';
import { startAfter } from '../thread/resume';
import { pathTo } from '../thread/tree/nest';
import { refuse } from '../core/use-case';

export const CURSOR = /^\d{1,9}\.\d{1,9}\.[01]$/;

function isInPinnedBranch(node: ThreadNode | undefined): boolean {
  const [root] = node ? pathTo(node) : [];
  return root !== undefined && isPinned(root.item);
}

export function cursorAfter({ post }: OpenThread, last: ThreadNode): string {
  return `${last.item.id}.${post.rearrangedVersion}.${Number(isInPinnedBranch(last))}`;
}

/** Converts a cursor to a position below `top`, in the form that `walk` starts from. */
export async function positionOf(thread: OpenThread, top: ThreadNode | undefined, cursor: string): Promise<number[]> {
  const [lastId = 0, version, wasPinned] = cursor.split('.').map(Number);
  const { byId } = thread.whole.forest;
  const lineage = byId.has(lastId) ? [lastId] : (await lineageOf(reader(), lastId)).map(({ id }) => id);
  const gone = lineage.findLast((id) => !byId.has(id));
  const nearest = byId.get(lineage.find((id) => byId.has(id)) ?? 0);
  if (version !== thread.post.rearrangedVersion || wasPinned !== Number(isInPinnedBranch(nearest))) {
    refuse(
      'conflict',
      'Comments have been moved or pinned since the first page. Start again without a cursor.',
      'cursor',
    );
  }

  const path = nearest ? pathTo(nearest) : [];
  if (top && !path.includes(top)) refuse('invalid', 'This cursor is from another listing.', 'cursor');
  const inListing = path.slice(top ? path.indexOf(top) + 1 : 0);
  const given = await startAfter(thread, nearest, gone);
  return [...inListing.map((node) => thread.whole.below(node.parent, thread.options.sort).indexOf(node) + 1), given];
}
