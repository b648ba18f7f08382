import type { Tx } from '@/db/engine';
import type { LogEntry } from '@/db/log';
import { lockPost, updatePost, type PostHead } from '@/db/posts';
import { requireMember, type Actor } from '../accounts/viewer';
import { record, tellAuthors } from '../moderation/record';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { NO_SUCH_POST } from './find';
import { canDeletePost, canReadPost } from './permissions';

/** Hides the post with its thread. The same delete sent again counts as success. */
export function deletePost(actor: Actor, id: number, reason = ''): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    const post = await lockPost(tx, id);
    if (post?.status === 'deleted' && canDeletePost(actor, post)) return;
    if (!post || !canReadPost(actor, post)) refuse('not-found', NO_SUCH_POST);
    if (!canDeletePost(actor, post)) refuse('forbidden', 'Only its author or a moderator can delete a post.');

    // A draft was never public, so the log, which all moderators read, does not name it.
    const entry = await record(tx, actor, 'delete-post', {
      postId: post.status === 'draft' ? null : id,
      count: post.commentCount,
      reason,
      details: { posts: [[id, post.status]] },
    });
    await hidePost(tx, post, entry);
    await tellAuthors(tx, entry, [post.authorId]);
  });
}

/** The time of removal is the entry's, which is how an undo knows that no later action has touched the post. */
export function hidePost(tx: Tx, post: PostHead, entry: LogEntry): Promise<void> {
  return updatePost(tx, post.id, { status: 'deleted', removedAt: entry.createdAt });
}
