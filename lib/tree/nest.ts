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
  /** How many of them are wanted for their own sake. */
  wanted: number;
}

export interface Forest<Item> {
  roots: TreeNode<Item>[];
  byId: Map<number, TreeNode<Item>>;
}

/**
 * Nests items in O(n), whatever their order. It keeps the wanted items and their ancestors, and drops the rest.
 * An item whose parent is missing becomes a root. Items in a loop reach no root, and are dropped.
 */
export function nest<Item extends Linked>(items: Iterable<Item>, isWanted: (item: Item) => boolean): Forest<Item> {
  const byId = new Map<number, TreeNode<Item>>();
  for (const item of items) byId.set(item.id, { item, parent: undefined, children: [], size: 0, wanted: 0 });

  const roots: TreeNode<Item>[] = [];
  for (const node of byId.values()) {
    node.parent = node.item.parentId === null ? undefined : byId.get(node.item.parentId);
    (node.parent?.children ?? roots).push(node);
  }

  const parentsFirst = [...roots];
  for (const node of parentsFirst) for (const child of node.children) parentsFirst.push(child);
  for (const node of parentsFirst.reverse()) {
    if (isWanted(node.item)) node.wanted++;
    if (!node.children.every(isKept)) node.children = node.children.filter(isKept);
    if (!isKept(node)) continue;
    node.size++;
    if (node.parent) {
      node.parent.size += node.size;
      node.parent.wanted += node.wanted;
    }
  }

  for (const node of byId.values()) if (!isKept(node)) byId.delete(node.item.id);
  return { roots: roots.filter(isKept), byId };
}

function isKept(node: TreeNode<unknown>): boolean {
  return node.wanted > 0;
}

/** Adds a wanted item that has nothing below it. Undefined if its parent is not in the forest. */
export function graft<Item extends Linked>({ roots, byId }: Forest<Item>, item: Item): TreeNode<Item> | undefined {
  const parent = item.parentId === null ? undefined : byId.get(item.parentId);
  if (item.parentId !== null && !parent) return undefined;
  const node = { item, parent, children: [], size: 1, wanted: 1 };
  (parent?.children ?? roots).push(node);
  byId.set(item.id, node);
  for (let above = parent; above; above = above.parent) {
    above.size++;
    above.wanted++;
  }
  return node;
}

/** The node's root first, the node itself last. */
export function pathTo<Item>(node: TreeNode<Item>): TreeNode<Item>[] {
  const path: TreeNode<Item>[] = [];
  for (let step: TreeNode<Item> | undefined = node; step; step = step.parent) path.push(step);
  return path.reverse();
}

/** Each node with its depth, in reading order. The given nodes have depth 1. */
export function* walk<Item>(
  nodes: TreeNode<Item>[],
  childrenOf = (node: TreeNode<Item>): TreeNode<Item>[] => node.children,
): Generator<[TreeNode<Item>, number]> {
  const stack = nodes.map((node): [TreeNode<Item>, number] => [node, 1]).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    yield top;
    for (const child of childrenOf(top[0]).toReversed()) stack.push([child, top[1] + 1]);
  }
}
