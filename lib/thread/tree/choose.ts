import type { TreeNode } from './nest';

/**
 * The number of nodes reserved for each branch on a page: enough for one path of the page's full depth. A larger branch
 * gets more only if the others leave room.
 */
const BRANCH_SHARE = 25;

interface Sized {
  bytes: number;
}

/** The limits of one page. */
export interface Budget {
  nodes: number;
  bytes: number;
}

/** The leading nodes that fit in `bytes`. The first is always included. */
export function withinBytes<Item extends Sized>(nodes: TreeNode<Item>[], bytes: number): TreeNode<Item>[] {
  let room = bytes;
  return nodes.filter(({ item }, index) => (room -= item.bytes) >= 0 || index === 0);
}

/** The end (exclusive) of the run of `siblings` that shares one page, when that page starts at `start`. */
export function pageEnd(siblings: TreeNode<Sized>[], start: number, budget: Budget): number {
  let { nodes, bytes } = budget;
  let end = start;
  for (let node = siblings[end]; node; node = siblings[++end]) {
    nodes -= Math.min(node.size, BRANCH_SHARE);
    bytes -= node.item.bytes;
    if ((nodes < 0 || bytes < 0) && end > start) break;
  }
  return end;
}

/** The start of the page that holds the sibling at `index`, when paging from the first. */
export function pageStart(siblings: TreeNode<Sized>[], index: number, budget: Budget): number {
  for (let start = 0; ;) {
    const end = pageEnd(siblings, start, budget);
    if (end > index || end >= siblings.length) return start;
    start = end;
  }
}

interface Choice<Item> {
  budget: Budget;
  maxDepth: number;
  /** A node's children, best first. */
  childrenOf: (node: TreeNode<Item>) => TreeNode<Item>[];
  /** A path down from one of the branches. Its nodes are always chosen, whatever their rank and depth. */
  path?: TreeNode<Item>[];
}

interface Candidate<Item> {
  siblings: TreeNode<Item>[];
  index: number;
  depth: number;
}

/**
 * Fills the budget with nodes of the given branches, never a node without its parent. The branches take turns, so a
 * huge one cannot crowd out the rest. Within a branch, choosing a node makes candidates of its first child and its
 * next sibling, which balances depth against breadth.
 */
export function choose<Item extends Sized>(branches: TreeNode<Item>[], choice: Choice<Item>): Set<TreeNode<Item>> {
  const { budget, maxDepth, childrenOf, path = [] } = choice;
  const chosen = new Set([...branches, ...path]);
  let bytes = [...chosen].reduce((sum, { item }) => sum + item.bytes, 0);

  let queues = branches.map((branch): Candidate<Item>[] => [{ siblings: [branch], index: 0, depth: 1 }]);
  while (queues.length > 0) {
    for (const queue of queues) {
      if (chosen.size >= budget.nodes || bytes >= budget.bytes) return chosen;
      const candidate = queue.shift();
      const node = candidate?.siblings[candidate.index];
      if (!candidate || !node) continue;
      if (!chosen.has(node)) bytes += node.item.bytes;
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
