import type { Bone } from '@/db/thread';
import { graft, nest, type Forest, type TreeNode } from '../tree/nest';
import { comparing, type Sort } from './order';

export type CommentNode = TreeNode<Bone>;

/** A thread's tree for one audience. Siblings are sorted when first asked for, since a page shows few of them. */
export class Arrangement {
  readonly forest: Forest<Bone>;
  private readonly sorted: Partial<Record<Sort, WeakMap<CommentNode[], CommentNode[]>>> = {};

  constructor(
    bones: Iterable<Bone>,
    private readonly isWanted: (bone: Bone) => boolean,
  ) {
    this.forest = nest(bones, isWanted);
  }

  /**
   * Takes in a new reply, or a change that leaves the tree's shape alone, such as a vote. For anything else it returns
   * false, and the tree must be made anew.
   */
  absorb(bone: Bone, before: Bone | undefined): boolean {
    const isWanted = this.isWanted(bone);
    if (before && (before.parentId !== bone.parentId || this.isWanted(before) !== isWanted)) return false;
    const node = !before && isWanted ? graft(this.forest, bone) : this.forest.byId.get(bone.id);
    if (!node) return !isWanted;
    node.item = bone;
    for (const known of Object.values(this.sorted)) known.delete(node.parent?.children ?? this.forest.roots);
    return true;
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
