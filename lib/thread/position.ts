// Finds where to redirect when the comment in `?at=` has been removed, hidden or moved, or is too deep for the page.
import { lineageOf } from '@/db/queries/comments/ancestry';
import { postIdOfComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { findPostHead } from '@/db/queries/posts/posts';
import type { CommentNode } from '@/db/queries/comments/thread';
import type { Actor } from '../access/viewer';
import { findListed } from '../comments/details';
import { paths } from '../core/urls/paths';
import { canReadComment, canReadPost } from '../access/visibility';
import { insertionIndex } from './tree/sorted-tree';
import type { OpenThread } from './open';

/** The target of the redirect. Without `path`, it is the same page. */
export interface Relocation {
  path?: string;
  at: number;
}

export function onOwnPage(id: number): Relocation {
  return { path: paths.comment(id), at: id };
}

/** Follows a comment that was moved to another post, even if its old post is gone. */
export async function relocationOfMoved(actor: Actor, postId: number, at?: number): Promise<Relocation | undefined> {
  const moved = at && (await findListed(actor, at));
  return at && moved && moved.postId !== postId && canReadComment(actor, moved) ? onOwnPage(at) : undefined;
}

/**
 * Returns undefined if the thread shows the comment `at`, or has nothing to show instead. A removed comment is replaced
 * by its nearest ancestor, or at the top level by its neighbour. One that was moved to another post is followed.
 */
export async function relocationOf(thread: OpenThread): Promise<Relocation | undefined> {
  const { actor, shown, whole, options, textsOf } = thread;
  const { at, sort } = options;
  if (at === undefined || shown.forest.byId.has(at)) return undefined;
  const rowOf = async (id: number | undefined): Promise<CommentNode | undefined> =>
    (await textsOf([id ?? 0])).find((row) => row.id === id);
  if (!(await rowOf(at))) return relocationOfMoved(actor, thread.post.id, at);

  const lineage = await lineageOf(reader(), at);
  // A filter lets through the comment that `at` names, unless that is only a placeholder.
  const ancestor = lineage.slice(1).find(({ id }) => {
    const node = whole.forest.byId.get(id);
    return node && (shown.forest.byId.has(id) || canReadComment(actor, node.item));
  });
  if (ancestor) return { at: ancestor.id };

  const [root, roots] = [await rowOf(lineage.at(-1)?.id), shown.below(undefined, sort)];
  const neighbour = root && (roots[insertionIndex(roots, root, sort)] ?? roots.at(-1));
  return neighbour && { at: neighbour.item.id };
}

/** Redirects from a removed comment's own page to its post's page, if the URL has an `at` to look for there. */
export async function relocationFromGone(actor: Actor, id: number, at?: number): Promise<Relocation | undefined> {
  const postId = at && (await postIdOfComment(reader(), id));
  const post = postId && (await findPostHead(reader(), postId));
  return at && post && canReadPost(actor, post) ? { path: paths.post(post.id), at } : undefined;
}
