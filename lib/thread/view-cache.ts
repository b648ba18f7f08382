// Caches the views of a large thread's subtrees, most of which look the same to every reader of one role.
//
// A cached view is never built from the real reader. It is built from `sharedThread`, whose inputs are also the cache
// key, so it cannot hold one reader's state. If a feature makes a comment look different to one reader, add it to
// `personalNodes`. Otherwise that reader gets the shared view on a large thread.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { reader } from '@/db/engine/connection';
import { readAuthorNames, readComments, readOwnMarks, votedAmong } from '@/db/queries/comments/thread';
import { whyClosed } from '../access/post-permissions';
import { isAuthor, type Viewer } from '../access/viewer';
import { currentLanguage } from '../core/language/translate';
import { cacheBytes } from '../core/config/cache-sizes';
import { perProcess } from '../core/runtime/per-process';
import { NO_QUERY } from '../search/query';
import type { OpenThread } from './open';
import type { Layout } from './present';
import type { ThreadNode } from './tree/sorted-tree';
import type { CommentView } from './view';
import { NO_VISIT } from './visit';

/** The approximate size of a view without its text. */
const OVERHEAD_BYTES = 800;

/** Blanks the fields that differ between members of one role. Any other field becomes part of the key. */
const NOBODY = {
  id: 0,
  name: '',
  createdAt: 0,
  avatar: null,
  theme: 'system',
  defaultSort: 'best',
  language: null,
  signedInAt: undefined,
  sessionHash: undefined,
  signedUpHere: undefined,
} satisfies Partial<Viewer>;

export type Views = Map<ThreadNode, CommentView>;

/** A view holds its replies, so each reply counts again for every cached ancestor. */
function bytesIn({ text, replies }: CommentView): number {
  return replies.reduce((sum, reply) => sum + bytesIn(reply), OVERHEAD_BYTES + (text?.html.length ?? 0));
}

function viewCache(): LRUCache<string, CommentView> {
  return perProcess('views', () => new LRUCache({ maxSize: cacheBytes('views'), sizeCalculation: bytesIn }));
}

/**
 * Returns the shared views of a page, each with its replies, and the nodes that must be built for this reader.
 * `builderFor` loads the nodes that are not cached, and returns a function that builds one from its replies in `views`.
 */
export async function sharedViews(
  thread: OpenThread,
  layout: Layout,
  builderFor: (shared: OpenThread, nodes: ThreadNode[], views: Views) => Promise<(node: ThreadNode) => CommentView>,
): Promise<{ views: Views; personal: Set<ThreadNode> }> {
  const views: Views = new Map();
  if (!thread.isLarge || thread.matches || layout.target) return { views, personal: layout.chosen };

  const isMarked = await markedByReader(thread, layout);
  // Nothing is awaited until the keys are made, so they describe one state of the tree, and no text is older than its key.
  const personal = personalNodes(thread, layout, isMarked);
  const { shared, prefix } = sharedThread(thread);
  const [cache, missing] = [viewCache(), new Map<ThreadNode, string>()];
  function lookUp(node: ThreadNode): void {
    if (!layout.chosen.has(node)) return;
    const key = !personal.has(node) && `${prefix} ${node.item.id} ${node.changes}`;
    const view = key && cache.get(key);
    if (view) return void views.set(node, view);
    node.children.forEach(lookUp);
    if (key) missing.set(node, key);
  }
  layout.tops.forEach(lookUp);

  const build = await builderFor(shared, [...missing.keys()], views);
  for (const [node, key] of missing) {
    const view = build(node);
    views.set(node, view);
    cache.set(key, view);
  }
  return { views, personal };
}

/** Returns the thread as a nameless reader of the same role sees it, and a hash of everything that it is made from. */
function sharedThread({ actor, post, settings, options, whole }: OpenThread): {
  shared: OpenThread;
  prefix: string;
} {
  const inputs = {
    actor: actor && { ...actor, ...NOBODY },
    // The counters change with every reply, and the text may be too long to hash for each request.
    post: { ...post, version: 0, contentVersion: 0, commentCount: 0, html: '' },
    settings,
    options: { sort: options.sort, showAll: false },
  };
  const shared: OpenThread = {
    ...inputs,
    query: NO_QUERY,
    visit: NO_VISIT,
    isLarge: true,
    whole,
    shown: whole,
    textsOf: (ids) => readComments(reader(), post.id, ids),
    authorsOf: (ids) => readAuthorNames(reader(), post.id, ids),
  };
  // A thread can close by age, which changes none of the inputs.
  const key = [inputs, whole.id, currentLanguage(), whyClosed(inputs.actor, inputs.post, settings)];
  return { shared, prefix: createHash('sha1').update(JSON.stringify(key)).digest('base64url') };
}

type IsMarked = (comment: ThreadNode['item']) => boolean;

/** Returns a test for the comments that the reader has voted on or saved, or whose authors they have muted. */
async function markedByReader({ actor, post }: OpenThread, { chosen }: Layout): Promise<IsMarked> {
  if (!actor) return () => false;
  const ids = Array.from(chosen, ({ item }) => item.id);
  const voted = new Set(await votedAmong(reader(), actor.id, ids));
  const { savedIds, mutedIds } = await readOwnMarks(reader(), actor.id, post.id);
  return ({ id, authorId }) => voted.has(id) || savedIds.has(id) || mutedIds.has(authorId ?? 0);
}

/** Returns the comments that look different to this reader or on this page, and their ancestors. */
function personalNodes(
  { actor, visit, whole, options }: OpenThread,
  { chosen, inPageOrder }: Layout,
  isMarked: IsMarked,
): Set<ThreadNode> {
  function showsRepliesAsRanked(node: ThreadNode): boolean {
    if (!node.children.every((reply) => chosen.has(reply))) return false;
    if (!inPageOrder) return true;
    const ranked = whole.below(node, options.sort);
    return inPageOrder(ranked).every((reply, index) => reply === ranked[index]);
  }
  const personal = new Set<ThreadNode>();
  for (const node of chosen) {
    const { item, parent } = node;
    // A reply names its parent's author, and only some readers can see a pending parent.
    const isOwn = isAuthor(actor, item) || isMarked(item) || visit.isNew(item) || parent?.item.status === 'pending';
    if (!isOwn && showsRepliesAsRanked(node)) continue;
    for (let step: ThreadNode | undefined = node; step && !personal.has(step); step = step.parent) personal.add(step);
  }
  return personal;
}
