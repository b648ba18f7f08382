// Builds view models from the chosen nodes. Text that the reader may not see is left out here.
import type { ThreadComment } from '@/db/queries/comments/thread';
import { namesakesAmong } from '../access/person';
import { permalink } from '../core/urls/paths';
import { canReadComment } from '../access/visibility';
import { wantedIn } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import { describer } from './describe';
import { sharedViews, type Views } from './view-cache';
import type { OpenThread } from './open';
import { viewParameters } from './options';
import { readableTexts } from './texts';
import { type CommentView, type MoreLink } from './view';
import { anonymous } from '../access/identity';

export interface Layout {
  /** The outermost comments, in order. */
  tops: ThreadNode[];
  chosen: Set<ThreadNode>;
  maxDepth: number;
  /** On a comment's own page: that comment, the ancestors above it, and how many of its replies earlier pages hold. */
  target?: { node: ThreadNode; ancestors: Set<ThreadNode>; skipped: number };
  /** For an open page: the new comments behind its "new replies" button, which it leaves out of its "more" and "next" links. */
  offered?: Set<ThreadNode>;
  /** For an open page: puts chosen siblings in the order in which it shows them. */
  inPageOrder?: (siblings: ThreadNode[]) => ThreadNode[];
}

/** What a comment inherits from its ancestors. */
interface Branch {
  rootId: number;
  isLocked: boolean;
}

interface Inherited extends Branch {
  depth: number;
}

/** What has been read for the comments that are to be shown. */
interface Loaded {
  texts: Map<number, ThreadComment>;
  /** Returns the author's name for one of these comments or their parents, if the reader can see that comment. */
  authorOf: (id: number) => string | undefined;
  branchOf: (node: ThreadNode) => Branch;
  namesakes: Set<string>;
}

export async function present(thread: OpenThread, layout: Layout): Promise<CommentView[]> {
  const { chosen, maxDepth } = layout;
  const { views, personal } = await sharedViews(
    thread,
    layout,
    async (shared, nodes, built) =>
      builder(shared, await load(shared, nodes), { tops: [], chosen, maxDepth }, built).subtree,
  );
  return builder(thread, await load(thread, [...personal]), layout, views).page();
}

/** Reads the given comments once, for any number of layouts of them. */
export async function presenterOf(thread: OpenThread, nodes: ThreadNode[]): Promise<(layout: Layout) => CommentView[]> {
  const loaded = await load(thread, nodes);
  return (layout) => builder(thread, loaded, layout).page();
}

async function load(thread: OpenThread, nodes: ThreadNode[]): Promise<Loaded> {
  const ids = new Set(nodes.map(({ item }) => item.id));
  const texts = await readableTexts(thread, ids);
  const parentIds = nodes.flatMap(({ item }) => {
    const parentId = item.parentId ?? thread.whole.forest.byId.get(item.id)?.item.parentId;
    return parentId && !ids.has(parentId) ? parentId : [];
  });
  const rows = parentIds.length > 0 ? await thread.authorsOf(parentIds) : [];
  const parents = new Map(rows.filter((row) => canReadComment(thread.actor, row)).map((row) => [row.id, row]));
  const authorOf = (id: number): string | undefined => {
    const row = texts.get(id) ?? parents.get(id);
    return row && (row.author ?? anonymous());
  };
  return { texts, authorOf, branchOf: branchFinder(), namesakes: await namesakesAmong(texts.values()) };
}

/** The finder memoizes, so that many comments of one long chain cost one walk up it. */
function branchFinder(): (node: ThreadNode) => Branch {
  const known = new Map<ThreadNode | undefined, Branch>();
  return (node) => {
    const unknown: ThreadNode[] = [];
    let step: ThreadNode | undefined = node;
    for (; step && !known.has(step); step = step.parent) unknown.push(step);
    let branch = known.get(step) ?? { rootId: (unknown.at(-1) ?? node).item.id, isLocked: false };
    for (const below of unknown.reverse()) {
      if (below.item.lockedAt !== null) branch = { ...branch, isLocked: true };
      known.set(below, branch);
    }
    return branch;
  };
}

/** Nodes that have a view in `built` are not built again. */
function builder(
  thread: OpenThread,
  { texts, authorOf, branchOf, namesakes }: Loaded,
  layout: Layout,
  built?: Views,
): { page: () => CommentView[]; subtree: (node: ThreadNode) => CommentView } {
  const { actor, whole, shown, options, matches } = thread;
  const { tops, chosen, target, offered, inPageOrder } = layout;
  const isElsewhere = (node: ThreadNode): boolean => !chosen.has(node) && !offered?.has(node);
  const inWhole = (node: ThreadNode): ThreadNode => whole.forest.byId.get(node.item.id) ?? node;
  const { sort } = viewParameters(options);
  const linkTo = (id: number): string =>
    chosen.has(shown.forest.byId.get(id) as ThreadNode) ? `#c${id}` : permalink(id, { sort });
  const describe = describer(thread, namesakes);

  function toView(node: ThreadNode, above: Inherited, nextSibling: ThreadNode | undefined): CommentView {
    const next = nextSibling && linkTo(nextSibling.item.id);
    const view = built?.get(node);
    return view ? { ...view, links: { ...view.links, next } } : newView(node, above, next);
  }

  function newView(node: ThreadNode, above: Inherited, next: string | undefined): CommentView {
    const { item, wanted } = inWhole(node);
    const { id, parentId } = item;
    const row = texts.get(id);
    const isLocked = above.isLocked || item.lockedAt !== null;
    const siblings = node.children.length > 0 ? shown.below(node, options.sort) : [];
    const inherited = { depth: above.depth + 1, rootId: above.rootId, isLocked };
    const isContext = target?.ancestors.has(node) || (matches && !matches(item));
    return {
      id,
      parentId,
      text: row && describe.text(row),
      placeholder: row ? undefined : item.status === 'deleted' ? 'deleted' : 'hidden',
      answers: parentId === null ? undefined : authorOf(parentId),
      emphasis: node === target?.node ? 'target' : isContext ? 'context' : undefined,
      isLocked: item.lockedAt !== null,
      replyCount: wanted - Number(canReadComment(actor, item)),
      can: describe.permissions(row, isLocked),
      links: {
        parent: parentId === null ? undefined : linkTo(parentId),
        root: parentId === null ? undefined : linkTo(above.rootId),
        next,
        nextNew: undefined,
      },
      replies: toViews(
        siblings.filter((reply) => chosen.has(reply)),
        siblings,
        () => inherited,
      ),
      more: target?.ancestors.has(node) ? undefined : moreBelow(node, siblings, above.depth),
    };
  }

  /** `nodes` are those of `siblings` that the page shows. */
  function toViews(nodes: ThreadNode[], siblings: ThreadNode[], above: (node: ThreadNode) => Inherited): CommentView[] {
    const last = nodes.at(-1);
    if (!last) return [];
    const ordered = inPageOrder?.(nodes) ?? nodes;
    let beyond = siblings.indexOf(last) + 1;
    while (beyond < siblings.length && !isElsewhere(siblings[beyond] as ThreadNode)) beyond++;
    return ordered.map((node, index) => toView(node, above(node), ordered[index + 1] ?? siblings[beyond]));
  }

  function moreBelow(node: ThreadNode, siblings: ThreadNode[], depth: number): MoreLink | undefined {
    const skipped = node === target?.node ? target.skipped : 0;
    const firstLeft = siblings.findIndex((reply, index) => index >= skipped && isElsewhere(reply));
    if (firstLeft < 0) return undefined;
    const count = wantedIn(siblings.slice(firstLeft).filter(isElsewhere));
    const after = siblings[firstLeft - 1]?.item.id;
    const href = permalink(node.item.id, { ...viewParameters(options), after });
    return { kind: depth >= layout.maxDepth ? 'deeper' : 'replies', count, href };
  }

  const outermost = (node: ThreadNode): Inherited => ({ depth: 1, ...branchOf(inWhole(node)) });
  return {
    page: () => toViews(tops, shown.below(tops[0]?.parent, options.sort), outermost),
    subtree: (node) => newView(node, outermost(node), undefined),
  };
}
