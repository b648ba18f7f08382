import type { TreeNode } from './nest';

/**
 * The room that a branch on a page is sure of: enough for a path of a page's full depth. A larger branch gets more
 * only from what the others leave.
 */
const BRANCH_SHARE = 25;

/** The end (exclusive) of the run of `siblings` that shares one page, when that page starts at `start`. */
export function pageEnd(siblings: TreeNode<unknown>[], start: number, budget: number): number {
  let room = budget;
  let end = start;
  for (let node = siblings[end]; node; node = siblings[++end]) {
    room -= Math.min(node.size, BRANCH_SHARE);
    if (room < 0 && end > start) break;
  }
  return end;
}

/** The start of the page that holds the sibling at `index`, when paging from the first. */
export function pageStart(siblings: TreeNode<unknown>[], index: number, budget: number): number {
  for (let start = 0; ;) {
    const end = pageEnd(siblings, start, budget);
    if (end > index || end >= siblings.length) return start;
    start = end;
  }
}

interface Choice<Item> {
  budget: number;
  maxDepth: number;
  /** A node's children, best first. */
  childrenOf: (node: TreeNode<Item>) => TreeNode<Item>[];
  /** A path down from one of the branches, to choose whatever its rank. */
  path?: TreeNode<Item>[];
}

interface Candidate<Item> {
  siblings: TreeNode<Item>[];
  index: number;
  depth: number;
}

/**
 * Chooses up to `budget` nodes of the given branches, never a node without its parent. The branches take turns, so a
 * huge one cannot crowd out the rest. Within a branch, choosing a node makes candidates of its first child and its
 * next sibling, which balances depth against breadth.
 */
export function choose<Item>(branches: TreeNode<Item>[], choice: Choice<Item>): Set<TreeNode<Item>> {
  const { budget, maxDepth, childrenOf, path = [] } = choice;
  const chosen = new Set([...branches, ...path.slice(0, maxDepth)]);

  let queues = branches.map((branch): Candidate<Item>[] => [{ siblings: [branch], index: 0, depth: 1 }]);
  while (queues.length > 0) {
    for (const queue of queues) {
      if (chosen.size >= budget) return chosen;
      const candidate = queue.shift();
      const node = candidate?.siblings[candidate.index];
      if (!candidate || !node) continue;
      chosen.add(node);
      const { siblings, index, depth } = candidate;
      if (depth < maxDepth && node.children.length > 0) {
        queue.push({ siblings: childrenOf(node), index: 0, depth: depth + 1 });
      }
      if (index + 1 < siblings.length) queue.push({ siblings, index: index + 1, depth });
    }
    queues = queues.filter((queue) => queue.length > 0);
  }
  return chosen;
}
