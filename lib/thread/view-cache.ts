// Most subtrees of a large thread look the same to every reader of one role and language. Their views are kept between
// requests, so a page reads and presents only what has changed, and what is its reader's own.
import { LRUCache } from 'lru-cache';
import { reader } from '@/db/engine/connection';
import { readOwnMarks, votedAmong } from '@/db/queries/comments/thread';
import { hasRole, isAuthor, isModerator } from '../access/viewer';
import { currentLanguage } from '../core/language/translate';
import { perProcess } from '../core/runtime/per-process';
import { whyClosed } from '../access/post-permissions';
import type { ThreadNode } from './tree/sorted-tree';
import type { OpenThread } from './open';
import type { Layout } from './present';
import type { CommentView } from './view';

const MAX_BYTES = 48 * 1024 * 1024;
/** What a view costs beside its text, roughly. */
const OVERHEAD_BYTES = 800;

/** A view holds its replies, so each of them counts again for every ancestor that is kept. */
function bytesIn({ text, replies }: CommentView): number {
  return replies.reduce((sum, reply) => sum + bytesIn(reply), OVERHEAD_BYTES + (text?.html.length ?? 0));
}

const kept = perProcess(
  'views',
  () => new LRUCache<string, CommentView>({ maxSize: MAX_BYTES, sizeCalculation: bytesIn }),
);

export interface Reuse {
  /** The views that serve as they are, each with all its replies. */
  found: Map<ThreadNode, CommentView>;
  /** The page's other comments. */
  missing: ThreadNode[];
  /** Freezes and keeps a view that has been made, if others can use it. */
  keep(node: ThreadNode, view: CommentView): void;
}

export async function reuseViews(thread: OpenThread, layout: Layout): Promise<Reuse> {
  const found: Reuse['found'] = new Map();
  if (!thread.isLarge || thread.matches || layout.target) return { found, missing: [...layout.chosen], keep() {} };

  const isMarked = await markedByReader(thread, layout);
  // Nothing below waits, so the tree cannot change between these steps.
  const [uncommon, readers] = [uncommonNodes(thread, layout, isMarked), kindOfReaders(thread)];
  const missing: ThreadNode[] = [];
  // The keys are made before any text is read, so a view is never older than its key says.
  const keys = new Map<ThreadNode, string>();
  function visit(node: ThreadNode): void {
    if (!layout.chosen.has(node)) return;
    const key = !uncommon.has(node) && `${readers} ${node.item.id} ${node.changes}`;
    const view = key && kept.get(key);
    if (view) return void found.set(node, view);
    if (key) keys.set(node, key);
    missing.push(node);
    node.children.forEach(visit);
  }
  layout.tops.forEach(visit);
  return {
    found,
    missing,
    keep(node, view) {
      // The texts are read later than the tree, and may show that this is the reader's own after all.
      const { text } = view;
      if (keys.has(node) && (text?.vote || text?.isNew || text?.isSaved || text?.isMuted)) keys.clear();
      const key = keys.get(node);
      if (key) kept.set(key, Object.freeze(view));
    },
  };
}

type IsMarked = (comment: ThreadNode['item']) => boolean;

/** A test for the comments that the reader has voted on or saved, or whose authors they have muted. */
async function markedByReader({ actor, post }: OpenThread, { chosen }: Layout): Promise<IsMarked> {
  if (!actor) return () => false;
  const voted = new Set(
    await votedAmong(
      reader(),
      actor.id,
      Array.from(chosen, ({ item }) => item.id),
    ),
  );
  const { savedIds, mutedIds } = await readOwnMarks(reader(), actor.id, post.id);
  return ({ id, authorId }) => voted.has(id) || savedIds.has(id) || mutedIds.has(authorId ?? 0);
}

/** All that a common subtree's view depends on, apart from its own comments. `siteVersion` covers names, avatars, roles and settings. */
function kindOfReaders({ actor, post, settings, options, whole }: OpenThread): string {
  const role = [hasRole(actor, 'member'), isModerator(actor), actor?.kind, !whyClosed(actor, post, settings)];
  // A view holds the word for an author who has no name.
  const language = currentLanguage();
  return [whole.id, language, options.sort, post.siteVersion, post.authorId, post.author !== null, ...role].join();
}

/** The comments that look different on this page than on that of another such reader, and their ancestors. */
function uncommonNodes(
  { actor, visit, whole, options }: OpenThread,
  layout: Layout,
  isMarked: IsMarked,
): Set<ThreadNode> {
  const { chosen, inPageOrder } = layout;
  function showsRepliesAsRanked(node: ThreadNode): boolean {
    if (!node.children.every((reply) => chosen.has(reply))) return false;
    if (!inPageOrder) return true;
    const ranked = whole.below(node, options.sort);
    return inPageOrder(ranked).every((reply, index) => reply === ranked[index]);
  }
  const uncommon = new Set<ThreadNode>();
  for (const node of chosen) {
    const { item } = node;
    if (!isAuthor(actor, item) && !isMarked(item) && !visit.isNew(item) && showsRepliesAsRanked(node)) continue;
    for (let step: ThreadNode | undefined = node; step && !uncommon.has(step); step = step.parent) uncommon.add(step);
  }
  return uncommon;
}
