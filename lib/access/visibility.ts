// Who may see a post or a comment. db/queries/visibility.ts has the same rules in SQL, and visibility.test.ts checks
// that the two agree.
//
// A post's `status` applies to its whole thread. Its text (title, body and author) can be held or deleted separately.
// "Public" means that everyone can read it, and "active" that it is public or waits for a moderator.
import { NO_BYLINE } from '@/db/queries/byline';
import type { CommentRow } from '@/db/queries/comments/comments';
import type { PostHead } from '@/db/queries/posts/posts';
import type { Audience } from '@/db/queries/visibility';
import { HIDDEN_TITLES, type PostStatus } from '@/db/vocabulary';
import { isAdmin, isAuthor, isModerator, type Actor } from './viewer';
import { t } from '../core/language/translate';

type ThreadState = Pick<PostHead, 'status'>;
type CommentState = Pick<CommentRow, 'status'>;
type Authored = { authorId: number | null };
export type TextState = Pick<PostHead, 'heldAt' | 'textRemovedAt' | 'erasedAt'>;
export type TextStatus = 'visible' | 'pending' | 'deleted';

/** The actor as the SQL rules need them. */
export function audienceOf(actor: Actor): Audience {
  return { memberId: actor?.id, seesHeld: isModerator(actor), seesAllDrafts: isAdmin(actor) };
}

export function textStatusOf(post: TextState): TextStatus {
  if (post.textRemovedAt !== null || post.erasedAt !== null) return 'deleted';
  return post.heldAt === null ? 'visible' : 'pending';
}

export function isThreadPublic({ status }: ThreadState): boolean {
  return status === 'published';
}

export function isThreadActive({ status }: ThreadState): boolean {
  return status === 'published' || status === 'pending';
}

export function isTextPublic(post: ThreadState & TextState): boolean {
  return isThreadPublic(post) && textStatusOf(post) === 'visible';
}

export function isTextActive(post: ThreadState & TextState): boolean {
  return isThreadActive(post) && textStatusOf(post) !== 'deleted';
}

/** Whether the post's text has been deleted, with or without its thread. */
export function isPostDeleted(post: ThreadState & TextState): boolean {
  return post.status === 'deleted' || textStatusOf(post) === 'deleted';
}

export function isCommentPublic(comment: CommentState, post: ThreadState): boolean {
  return comment.status === 'visible' && isThreadPublic(post);
}

/** Looks only at the comment, not at its thread. */
export function isCommentActive({ status }: CommentState): boolean {
  return status === 'visible' || status === 'pending';
}

/** Whether the actor may open the post's thread. `canReadText` and `canReadComment` decide what they see in it. */
export function canReadPost(actor: Actor, post: ThreadState & Authored): boolean {
  if (post.status === 'pending') return isAuthor(actor, post) || isModerator(actor);
  return isThreadPublic(post) || (post.status === 'draft' && (isAuthor(actor, post) || isAdmin(actor)));
}

/** In a thread, deleted text is hidden from moderators too. They read it on the moderation pages. */
export function canReadText(actor: Actor, post: TextState & Authored): boolean {
  const status = textStatusOf(post);
  return status === 'pending' ? isAuthor(actor, post) || isModerator(actor) : status === 'visible';
}

/** In a thread, deleted comments and spam are hidden from moderators too. They read those on the moderation pages. */
export function canReadComment(actor: Actor, comment: CommentState & Authored): boolean {
  if (comment.status === 'pending') return isAuthor(actor, comment) || isModerator(actor);
  return comment.status === 'visible';
}

/** For the moderation pages. `statusBefore` is the status that the post had when it was deleted. */
export function canReadDeletedPost(actor: Actor, statusBefore: PostStatus): boolean {
  return statusBefore === 'draft' ? isAdmin(actor) : isModerator(actor);
}

/** Translates the English placeholder that queries return for a hidden title. Any other title is unchanged. */
export function translatedTitle(title: string): string {
  if (title === HIDDEN_TITLES.deleted) return t('[deleted]');
  return title === HIDDEN_TITLES.pending ? t('[hidden]') : title;
}

/** Returns the post, with a placeholder for its text if the actor may not read that. */
export function shownTo<Post extends TextState & Authored & { title: string }>(actor: Actor, post: Post): Post {
  if (canReadText(actor, post)) return post;
  const title = textStatusOf(post) === 'deleted' ? HIDDEN_TITLES.deleted : HIDDEN_TITLES.pending;
  return {
    ...post,
    title: translatedTitle(title),
    body: '',
    html: '',
    url: null,
    ...NO_BYLINE,
    tagList: null,
    authorName: null,
    editedAt: null,
  };
}
