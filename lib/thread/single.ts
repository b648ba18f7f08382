import type { VisitRow } from '@/db/visits';
import type { Actor } from '../accounts/viewer';
import { COMMENTS_PER_FETCH } from '../limits';
import { openThread } from './open';
import { parseThreadOptions } from './options';
import { present } from './present';
import type { CommentView } from './view';

/**
 * Comments without their replies, to put into a page that is already open. Those that the person cannot see in this
 * post are left out.
 */
export async function loadSingleComments(
  actor: Actor,
  postId: number,
  ids: number[],
): Promise<{ comments: CommentView[]; commentCount: number; visit?: VisitRow } | undefined> {
  const thread = await openThread(actor, postId, parseThreadOptions({}));
  if (!thread) return undefined;
  const comments: CommentView[] = [];
  for (const id of ids.slice(0, COMMENTS_PER_FETCH)) {
    const node = thread.whole.forest.byId.get(id);
    if (node) comments.push(...(await present(thread, { tops: [node], chosen: new Set([node]), maxDepth: Infinity })));
  }
  return { comments, commentCount: thread.post.commentCount, visit: thread.visit.update };
}
