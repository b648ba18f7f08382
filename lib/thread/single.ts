import type { VisitRow } from '@/db/queries/comments/visits';
import type { Actor } from '../access/viewer';
import { MAX_COMMENTS_PER_FETCH, MAX_PAGE_TEXT_BYTES } from '../core/limits';
import { withinBytes } from './tree/choose';
import { openThread } from './open';
import { parseThreadOptions } from './options';
import { presenterOf } from './present';
import type { CommentView } from './view';

/**
 * Loads comments without their replies, for a page that is already open. It leaves out those that the reader cannot
 * see in this post, and those beyond a page's limit of text.
 */
export async function loadSingleComments(
  actor: Actor,
  postId: number,
  ids: number[],
): Promise<{ comments: CommentView[]; commentCount: number; visit?: VisitRow } | undefined> {
  const thread = await openThread(actor, postId, parseThreadOptions({}));
  if (!thread) return undefined;
  const found = [...new Set(ids)]
    .slice(0, MAX_COMMENTS_PER_FETCH)
    .flatMap((id) => thread.whole.forest.byId.get(id) ?? []);
  const nodes = withinBytes(found, MAX_PAGE_TEXT_BYTES);
  const present = await presenterOf(thread, nodes);
  const comments = nodes.flatMap((node) => present({ tops: [node], chosen: new Set([node]), maxDepth: Infinity }));
  return { comments, commentCount: thread.post.commentCount, visit: thread.visit.update };
}
