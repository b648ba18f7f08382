// A use case raises an event, and this file decides who is told: the inbox, mail and webhooks. It only writes rows, in
// the use case's own transaction, so a rollback notifies nobody. Jobs send the mail and webhooks afterwards.
import type { Tx } from '@/db/engine/engine';
import { lineageOf, type Ancestor } from '@/db/queries/comments/ancestry';
import { findComment, type CommentRow } from '@/db/queries/comments/comments';
import type { Flagged } from '@/db/queries/moderation/flags';
import type { LogEntry } from '@/db/queries/moderation/log';
import { markReadAbout } from '@/db/queries/notify/notices';
import type { PostHead } from '@/db/queries/posts/posts';
import { announce } from './inbox/announce';
import { announceDecision, announceProfileCleared, announceUndo } from './inbox/decisions';
import { announcePostMentions } from './inbox/mentions';
import { announcePost, watchersOf } from './inbox/watch';
import { mailModerators } from './mail/notices';
import { emit, emitOutcome } from './webhooks/emit';

export type SiteEvent =
  /** `ancestors` starts with the parent. `heldTitle` is set if the comment sent its article's title to the queue. */
  | { type: 'comment.written'; comment: CommentRow; ancestors: Ancestor[]; post: PostHead; heldTitle: boolean }
  /** `lineage` starts with the comment itself. */
  | { type: 'comment.edited'; comment: CommentRow; lineage: Ancestor[] }
  | { type: 'comment.edit-held'; commentId: number; wasPublic: boolean }
  /** These comments are visible for the first time. */
  | { type: 'comments.approved'; commentIds: number[] }
  | { type: 'comments.removed'; entryId: number }
  /** The post has been published, or held instead. */
  | { type: 'post.written'; post: PostHead }
  | { type: 'post.edited' | 'post.approved' | 'post.held' | 'post.removed'; postId: number }
  | { type: 'held-post.restored'; post: PostHead }
  | { type: 'flagged'; kind: Flagged; id: number }
  /** An action in the moderation log has changed comments, or the posts in `postIds`. */
  | { type: 'action.completed'; entry: LogEntry; postIds: number[] }
  | { type: 'action.undone' | 'profile.cleared'; entry: LogEntry };

export async function raise(tx: Tx, event: SiteEvent): Promise<void> {
  switch (event.type) {
    case 'comment.written': {
      const { comment, ancestors, post, heldTitle } = event;
      const isHeld = comment.status === 'pending';
      // Replying to something marks the author's notices about it as read.
      await markReadAbout(
        tx,
        comment.authorId ?? 0,
        comment.parentId ? { commentId: comment.parentId } : { postId: post.id },
      );
      if (isHeld || heldTitle) await mailModerators(tx);
      await announce(tx, comment, [comment, ...ancestors], { watcherIds: await watchersOf(tx, post) });
      return emit(tx, isHeld ? 'comment.held' : 'comment.created', comment.id);
    }
    case 'comment.edited':
      return announce(tx, event.comment, event.lineage, { isEdit: true });
    case 'comment.edit-held':
      await mailModerators(tx);
      if (event.wasPublic) await emit(tx, 'comment.held', event.commentId);
      return;
    case 'comments.approved':
      for (const id of event.commentIds) {
        const comment = await findComment(tx, id);
        if (comment) await announce(tx, comment, await lineageOf(tx, id));
      }
      return emit(tx, 'comment.created', ...event.commentIds);
    case 'comments.removed':
      return emit(tx, 'comment.removed', event.entryId);
    case 'post.written':
      await announcePostMentions(tx, event.post.id);
      await announcePost(tx, event.post);
      if (event.post.heldAt === null) await emit(tx, 'post.created', event.post.id);
      return;
    case 'post.edited':
    case 'post.approved':
      return announcePostMentions(tx, event.postId);
    case 'post.held':
      await mailModerators(tx);
      return emit(tx, 'post.held', event.postId);
    case 'post.removed':
      return emit(tx, 'post.removed', event.postId);
    case 'held-post.restored': {
      const { id, editedAt, authorId } = event.post;
      await announcePostMentions(tx, id);
      if (editedAt === null && authorId !== null) await emit(tx, 'post.created', id);
      return;
    }
    case 'flagged':
      await mailModerators(tx);
      return emit(tx, `${event.kind}.flagged`, event.id);
    case 'action.completed':
      await announceDecision(tx, event.entry, event.postIds);
      return emitOutcome(tx, event.entry);
    case 'action.undone':
      return announceUndo(tx, event.entry);
    case 'profile.cleared':
      return announceProfileCleared(tx, event.entry);
  }
}
