// Chooses the comments for a page that is open in a browser: those that it has, and those that the reader asked for.
// New comments are not inserted at once, but "offered" by a button, so that the text does not move while it is read.
import { canReadComment } from '../access/visibility';
import { MAX_PATH_DEPTH, MAX_COMMENTS_ON_OPEN_PAGE, MAX_PAGE_COMMENTS, MAX_PAGE_DEPTH } from '../core/limits';
import { choose, pageEnd } from './tree/choose';
import { walk } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import type { OpenThread } from './open';
import { budgetOf } from './options';
import { comparing, isPinned } from './tree/order';
import type { UpdateRequest } from './page-state';
import type { Layout } from './present';

/** New branches beyond this many are counted in the page's "more" links instead. */
const MAX_OFFERED = 2 * MAX_PAGE_COMMENTS;
const FIRST = -1;
const LAST = Number.MAX_SAFE_INTEGER;

export class OpenPage {
  /** The depth of each comment that the page shows. */
  private readonly depths = new Map<ThreadNode, number>();
  /** Each comment's position on the page. Votes do not reorder an open page. */
  private readonly positions = new Map<ThreadNode, number>();
  private readonly tops: ThreadNode[] = [];
  private written: ThreadNode | undefined;

  /** `target` is set on a comment's own page. */
  constructor(
    private readonly thread: OpenThread,
    private readonly request: UpdateRequest,
    private readonly target: Layout['target'],
  ) {
    for (const id of request.digests.keys()) {
      const node = thread.shown.forest.byId.get(id);
      if (node && this.add(node)) this.positions.set(node, this.positions.size);
    }
  }

  readonly isShown = (node: ThreadNode): boolean => this.depths.has(node);

  /** Whether the page is small enough to be updated in place. */
  get isWithinLimits(): boolean {
    const bytes = [...this.depths.keys()].reduce((sum, { item }) => sum + item.bytes, 0);
    const max = budgetOf({ showAll: true }).bytes + budgetOf({ showAll: false }).bytes;
    return this.depths.size <= MAX_COMMENTS_ON_OPEN_PAGE && bytes <= max;
  }

  /** Adds the comment that the reader has just written. Returns false if it does not belong on this page. */
  addWritten(id: number): boolean {
    const node = this.thread.shown.forest.byId.get(id);
    if (node && this.add(node)) this.written = node;
    return node !== undefined && this.isShown(node);
  }

  /** Adds a page's worth of the new comments, each at its rank. */
  addOffered(): void {
    this.addBranches([...this.offered()]);
  }

  /** Adds a page's worth of the replies behind a "more replies" link, after those that are shown. */
  addReplies(parentId: number): void {
    const parent = this.thread.shown.forest.byId.get(parentId);
    if (!parent || !this.isShown(parent)) return;
    const skipped = parent === this.target?.node ? this.target.skipped : 0;
    const offered = this.offered();
    const left = this.repliesOf(parent).filter(
      (reply, index) => index >= skipped && !this.isShown(reply) && !offered.has(reply),
    );
    for (const reply of this.addBranches(left)) this.positions.set(reply, LAST);
  }

  /** Returns the branches that became visible after the page was loaded, and that belong on it. */
  offered(): Set<ThreadNode> {
    const { actor, post, shown, options } = this.thread;
    const { version } = this.request.state;
    const offered = new Set<ThreadNode>();
    if (post.contentVersion <= version) return offered;

    const isOld = ({ item }: ThreadNode): boolean => item.shownSince <= version && canReadComment(actor, item);
    function hasNoOldReply(branch: ThreadNode): boolean {
      for (const [node] of walk(branch.children)) if (isOld(node)) return false;
      return true;
    }
    const lists = [...this.depths.keys()].map((parent) => this.repliesOf(parent));
    if (!this.target) lists.unshift(shown.below(undefined, options.sort));
    for (const list of lists) {
      for (const node of list) {
        if (offered.size === MAX_OFFERED) return offered;
        if (!isOld(node) && !this.isShown(node) && hasNoOldReply(node)) offered.add(node);
      }
    }
    return offered;
  }

  layout(): Layout {
    const compare = comparing(this.thread.options.sort);
    return {
      tops: this.tops.toSorted((a, b) => compare(a.item, b.item)),
      chosen: new Set(this.depths.keys()),
      maxDepth: MAX_PAGE_DEPTH,
      target: this.target,
      offered: this.offered(),
      inPageOrder: (siblings) => this.inPageOrder(siblings),
    };
  }

  /** Adds a comment if its parent is shown or it is outermost. On a comment's own page, only the first added is outermost. */
  private add(node: ThreadNode): boolean {
    const isTop = this.target ? this.depths.size === 0 : !node.parent;
    const above = isTop ? 0 : node.parent && this.depths.get(node.parent);
    if (above === undefined || above >= MAX_PATH_DEPTH || this.isShown(node)) return false;
    this.depths.set(node, above + 1);
    if (isTop) this.tops.push(node);
    return true;
  }

  /** Returns the replies that the page may show: none at the maximum depth, and none to the target's ancestors. */
  private repliesOf(parent: ThreadNode): ThreadNode[] {
    const isClosed =
      (this.depths.get(parent) ?? MAX_PAGE_DEPTH) >= MAX_PAGE_DEPTH || this.target?.ancestors.has(parent);
    return isClosed ? [] : this.thread.shown.below(parent, this.thread.options.sort);
  }

  /** Returns the branches that fit. */
  private addBranches(all: ThreadNode[]): ThreadNode[] {
    const budget = budgetOf({ showAll: false });
    const branches = all.slice(0, pageEnd(all, 0, budget));
    // `repliesOf` needs the node's depth, so the node is added first.
    const childrenOf = (node: ThreadNode): ThreadNode[] => (this.add(node), this.repliesOf(node));
    for (const node of choose(branches, { budget, maxDepth: MAX_PAGE_DEPTH, childrenOf })) this.add(node);
    return branches;
  }

  /** A comment without a position follows the sibling that ranks before it. One just written follows the pinned ones. */
  private inPageOrder(ranked: ThreadNode[]): ThreadNode[] {
    if (ranked.length < 2) return ranked;
    let [previous, lastPinned] = [FIRST, FIRST];
    const placed = ranked.map((node) => {
      if (node === this.written) return { node, position: lastPinned + 0.5 };
      previous = this.positions.get(node) ?? previous;
      if (isPinned(node.item)) lastPinned = previous;
      return { node, position: previous };
    });
    return placed.sort((a, b) => a.position - b.position).map(({ node }) => node);
  }
}
