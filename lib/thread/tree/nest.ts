import { eachInTurns } from '@/lib/core/runtime/turns';

export interface Linked {
  id: number;
  parentId: number | null;
}

export interface TreeNode<Item> {
  item: Item;
  parent: TreeNode<Item> | undefined;
  children: TreeNode<Item>[];
  /** The nodes in this subtree, this one included. */
  size: number;
  /** How many of those match `isWanted`. The others are kept only as ancestors. */
  wanted: number;
  /** How often this subtree has changed since it was nested. */
  changes: number;
}

export interface Forest<Item> {
  roots: TreeNode<Item>[];
  byId: Map<number, TreeNode<Item>>;
}

/**
 * Nests items in O(n), whatever their order. It keeps the wanted items and their ancestors, and drops the rest.
 * An item whose parent is missing becomes a root. Items in a loop reach no root, and are dropped.
 */
export async function nest<Item extends Linked>(
  items: Iterable<Item>,
  isWanted: (item: Item) => boolean,
): Promise<Forest<Item>> {
  const byId = new Map<number, TreeNode<Item>>();
  await eachInTurns(items, (item) =>
    byId.set(item.id, { item, parent: undefined, children: [], size: 0, wanted: 0, changes: 0 }),
  );

  const roots: TreeNode<Item>[] = [];
  await eachInTurns(byId.values(), (node) => {
    node.parent = node.item.parentId === null ? undefined : byId.get(node.item.parentId);
    (node.parent?.children ?? roots).push(node);
  });

  const parentsFirst = [...roots];
  await eachInTurns(parentsFirst, ({ children }) => {
    for (const child of children) parentsFirst.push(child);
  });
  await eachInTurns(parentsFirst.reverse(), (node) => {
    if (isWanted(node.item)) node.wanted++;
    if (!node.children.every(isKept)) node.children = node.children.filter(isKept);
    if (!isKept(node)) return;
    node.size++;
    addToParent(node);
  });

  await eachInTurns(byId.values(), (node) => isKept(node) || byId.delete(node.item.id));
  return { roots: roots.filter(isKept), byId };
}

function isKept(node: TreeNode<unknown>): boolean {
  return node.wanted > 0;
}

/** Copies the wanted nodes and their ancestors. Each node is tested once, and only the kept ones cost more. */
export async function narrowed<Item extends Linked>(
  whole: Forest<Item>,
  isWanted: (item: Item) => boolean,
): Promise<Forest<Item>> {
  const { roots, byId }: Forest<Item> = { roots: [], byId: new Map() };
  await eachInTurns(whole.byId.values(), (node) => {
    if (!isWanted(node.item)) return;
    const uncopied: Item[] = [];
    let copy: TreeNode<Item> | undefined;
    for (let step: typeof copy = node; step && !(copy = byId.get(step.item.id)); step = step.parent)
      uncopied.push(step.item);
    for (const item of uncopied.reverse()) {
      copy = { item, parent: copy, children: [], size: 1, wanted: 0, changes: 0 };
      (copy.parent?.children ?? roots).push(copy);
      byId.set(item.id, copy);
    }
    if (copy) copy.wanted = 1;
  });
  // Every node was copied after its parent.
  await eachInTurns([...byId.values()].reverse(), addToParent);
  return { roots, byId };
}

function addToParent({ parent, size, wanted }: TreeNode<unknown>): void {
  if (!parent) return;
  parent.size += size;
  parent.wanted += wanted;
}

/** Adds a wanted item as a leaf. Returns undefined if its parent is not in the forest. */
export function graft<Item extends Linked>({ roots, byId }: Forest<Item>, item: Item): TreeNode<Item> | undefined {
  const parent = item.parentId === null ? undefined : byId.get(item.parentId);
  if (item.parentId !== null && !parent) return undefined;
  const node = { item, parent, children: [], size: 1, wanted: 1, changes: 0 };
  (parent?.children ?? roots).push(node);
  byId.set(item.id, node);
  for (let above = parent; above; above = above.parent) {
    above.size++;
    above.wanted++;
  }
  return node;
}

export function replaceItem<Item>(node: TreeNode<Item>, item: Item): void {
  node.item = item;
  for (let step: TreeNode<Item> | undefined = node; step; step = step.parent) step.changes++;
}

export function wantedIn(nodes: TreeNode<unknown>[]): number {
  return nodes.reduce((sum, { wanted }) => sum + wanted, 0);
}

/** The node's root first, the node itself last. */
export function pathTo<Item>(node: TreeNode<Item>): TreeNode<Item>[] {
  const path: TreeNode<Item>[] = [];
  for (let step: TreeNode<Item> | undefined = node; step; step = step.parent) path.push(step);
  return path.reverse();
}

/**
 * Lazily yields each node with its depth, in reading order. The given nodes have depth 1. `start` resumes an earlier
 * walk: it holds the number of siblings already yielded at each level, from the top. At every level but the last, the
 * walk continues inside the last sibling yielded.
 */
export function* walk<Item>(
  nodes: TreeNode<Item>[],
  childrenOf: (node: TreeNode<Item>, depth: number) => TreeNode<Item>[] = (node) => node.children,
  start = [0],
): Generator<[TreeNode<Item>, number]> {
  const levels: { siblings: TreeNode<Item>[]; given: number }[] = [];
  for (const given of start) {
    const above = levels.at(-1);
    const parent = above?.siblings[above.given - 1];
    if (above && !parent) break;
    levels.push({ siblings: parent ? childrenOf(parent, levels.length) : nodes, given });
  }
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const node = level.siblings[level.given++];
    if (node) {
      yield [node, levels.length];
      levels.push({ siblings: childrenOf(node, levels.length), given: 0 });
    } else levels.pop();
  }
}
