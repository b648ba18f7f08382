import type { Bone } from '@/db/thread';
import { nest, type Forest, type TreeNode } from '../tree/nest';
import { comparing, type Sort } from './order';

export type CommentNode = TreeNode<Bone>;

/** A thread's tree for one audience. Siblings are sorted when first asked for, since a page shows few of them. */
export class Arrangement {
  readonly forest: Forest<Bone>;
  private readonly sorted: Partial<Record<Sort, WeakMap<CommentNode[], CommentNode[]>>> = {};

  constructor(bones: Iterable<Bone>, isWanted: (bone: Bone) => boolean) {
    this.forest = nest(bones, isWanted);
  }

  /** The replies to a comment, or without one the top level. */
  below(node: CommentNode | undefined, sort: Sort): CommentNode[] {
    const siblings = node?.children ?? this.forest.roots;
    if (siblings.length < 2) return siblings;
    const known = (this.sorted[sort] ??= new WeakMap());
    let result = known.get(siblings);
    if (!result) {
      const compare = comparing(sort);
      result = siblings.toSorted((a, b) => compare(a.item, b.item));
      known.set(siblings, result);
    }
    return result;
  }
}
