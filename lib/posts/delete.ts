import { lockPost } from '@/db/queries/posts/posts';
import { isAuthor, requireMember, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { removePosts, type PostScope } from './hide-post';
import { complete, record, UNCHANGED, type Logged } from '../moderation-log/record';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { noSuchPost } from './find';
import { canDeletePost } from '../access/post-permissions';
import { canReadPost, textStatusOf } from '../access/visibility';

export interface PostDeletion {
  /** The default is `post` for the author, and `thread` for a moderator who deletes someone else's post. */
  scope?: PostScope;
  reason?: string;
}

export interface DeletedPost extends Logged {
  /** The comments can still be read, under a placeholder. */
  isThreadKept: boolean;
}

/** The same delete sent again counts as success. */
export function deletePost(actor: Actor, id: number, deletion: PostDeletion = {}): Promise<Result<DeletedPost>> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    const post = await lockPost(tx, id);
    if (post?.status === 'deleted' && canDeletePost(actor, post)) return { ...UNCHANGED, isThreadKept: false };
    if (!post || !canReadPost(actor, post)) refuse('not-found', noSuchPost());
    if (!canDeletePost(actor, post)) refuse('forbidden', t('Only its author or a moderator can delete a post.'));
    const { reason, scope = isAuthor(actor, post) ? 'post' : 'thread' } = deletion;
    if (scope === 'post' && textStatusOf(post) === 'deleted') return { ...UNCHANGED, isThreadKept: true };

    // A draft was never public, so the log, which all moderators read, does not name it.
    const entry = await record(tx, actor, 'delete-post', { postId: post.status === 'draft' ? null : id, reason });
    const removal = await removePosts(tx, actor, entry, [post], scope);
    const logged = await complete(tx, entry, { count: removal.threadComments, ...removal });
    return { ...logged, isThreadKept: removal.postTexts.length > 0 };
  });
}
