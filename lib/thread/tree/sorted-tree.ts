import { randomUUID } from 'node:crypto';
import type { CommentNode } from '@/db/queries/comments/thread';
import { graft, narrowed, nest, replaceItem, type Forest, type TreeNode } from './nest';
import { eachInTurns, ITEMS_PER_TURN, sortedInTurns } from '@/lib/core/runtime/turns';
import { comparing, type Sort } from './order';
import { yieldToEventLoop } from '@/db/engine/batches';

export type ThreadNode = TreeNode<CommentNode>;

/** Up to this many siblings are sorted when a page asks for them. */
const FEW_SIBLINGS = 50;
/** Up to this many siblings that are new or have changed are each put in their place, without sorting the rest. */
const FEW_CHANGES = 100;

interface Order {
  nodes: ThreadNode[];
  /** The siblings that were added or changed since `nodes` was sorted. */
  changed?: Set<ThreadNode>;
}

/** A thread's tree for one audience. Siblings are sorted when first asked for, since a page shows few of them. */
export class SortedTree {
  /** Tells it from every other, also from an earlier one of the same thread. */
  readonly id = randomUUID();
  private readonly orders: Partial<Record<Sort, WeakMap<ThreadNode[], Order>>> = {};
  private readonly longLists = new Set<ThreadNode[]>();

  private constructor(
    readonly forest: Forest<CommentNode>,
    private readonly isWanted: (comment: CommentNode) => boolean,
  ) {}

  static async of(comments: Iterable<CommentNode>, isWanted: (comment: CommentNode) => boolean): Promise<SortedTree> {
    return SortedTree.around(await nest(comments, isWanted), isWanted);
  }

  /** The tree of the comments that match, with their ancestors. */
  async narrowedTo(matches: (comment: CommentNode) => boolean): Promise<SortedTree> {
    return SortedTree.around(await narrowed(this.forest, matches), matches);
  }

  private static async around(
    forest: Forest<CommentNode>,
    isWanted: (comment: CommentNode) => boolean,
  ): Promise<SortedTree> {
    const sortedTree = new SortedTree(forest, isWanted);
    sortedTree.noteIfLong(sortedTree.forest.roots);
    await eachInTurns(sortedTree.forest.byId.values(), ({ children }) => sortedTree.noteIfLong(children));
    return sortedTree;
  }

  /**
   * Applies a new reply, or a change that leaves the tree's shape alone, such as a vote. For anything else it returns
   * false, and the tree must be rebuilt.
   */
  applyChange(comment: CommentNode, before: CommentNode | undefined): boolean {
    const isWanted = this.isWanted(comment);
    if (before && (before.parentId !== comment.parentId || this.isWanted(before) !== isWanted)) return false;
    // A lock changes how all the replies below it look.
    if (before && before.lockedAt !== comment.lockedAt) return false;
    const node = !before && isWanted ? graft(this.forest, comment) : this.forest.byId.get(comment.id);
    if (!node) return !isWanted;
    replaceItem(node, comment);
    const siblings = node.parent?.children ?? this.forest.roots;
    this.noteIfLong(siblings);
    for (const known of Object.values(this.orders)) {
      const order = known.get(siblings);
      if (!order) continue;
      order.changed = (order.changed ?? new Set()).add(node);
      if (order.changed.size > FEW_CHANGES) known.delete(siblings);
    }
    return true;
  }

  /** Sorts the long lists of siblings, yielding as it goes, so that `below` is quick. Do not apply changes meanwhile. */
  async presort(sort: Sort): Promise<void> {
    const known = (this.orders[sort] ??= new WeakMap());
    let sortedInThisTurn = 0;
    for (const siblings of this.longLists) {
      if (known.has(siblings)) continue;
      known.set(siblings, { nodes: await sortedInTurns(siblings, comparingNodes(sort)) });
      sortedInThisTurn += siblings.length;
      if (sortedInThisTurn < ITEMS_PER_TURN) continue;
      sortedInThisTurn = 0;
      await yieldToEventLoop();
    }
  }

  /** Returns the sorted replies to `node`, or the top-level comments if it is undefined. */
  below(node: ThreadNode | undefined, sort: Sort): ThreadNode[] {
    const siblings = node?.children ?? this.forest.roots;
    if (siblings.length < 2) return siblings;
    const known = (this.orders[sort] ??= new WeakMap());
    const order = known.get(siblings);
    if (order && !order.changed) return order.nodes;
    const nodes = order ? updated(order, sort) : siblings.toSorted(comparingNodes(sort));
    known.set(siblings, { nodes });
    return nodes;
  }

  private noteIfLong(siblings: ThreadNode[]): void {
    if (siblings.length > FEW_SIBLINGS) this.longLists.add(siblings);
  }
}

/** How many of the sorted nodes come before this comment. */
export function insertionIndex(sorted: ThreadNode[], comment: CommentNode, sort: Sort): number {
  const compare = comparing(sort);
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare((sorted[middle] as ThreadNode).item, comment) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Returns a copy, because other requests may still be reading the old order. */
function updated({ nodes, changed = new Set() }: Order, sort: Sort): ThreadNode[] {
  const result = nodes.slice();
  for (const node of changed) {
    const index = result.indexOf(node);
    if (index >= 0) result.splice(index, 1);
  }
  for (const node of changed) result.splice(insertionIndex(result, node.item, sort), 0, node);
  return result;
}

function comparingNodes(sort: Sort): (a: ThreadNode, b: ThreadNode) => number {
  const compare = comparing(sort);
  return (a, b) => compare(a.item, b.item);
}
