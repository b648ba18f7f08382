// Replaces a post's hidden title, text and author with a placeholder, for someone who may read its thread.
import { NO_BYLINE } from '@/db/queries/byline';
import type { CommentRow } from '@/db/queries/comments/comments';
import type { PostHead } from '@/db/queries/posts/posts';
import { HIDDEN_TITLES } from '@/db/vocabulary';
import { isAdmin, isAuthor, isModerator, type Actor } from './viewer';
import { t } from '../core/language/translate';

export type TextState = Pick<PostHead, 'heldAt' | 'textRemovedAt' | 'erasedAt'>;

/** The status of a post's title, text and author, as opposed to that of its thread. */
export type TextStatus = 'visible' | 'pending' | 'deleted';

export function textStatusOf(post: TextState): TextStatus {
  if (post.textRemovedAt !== null || post.erasedAt !== null) return 'deleted';
  return post.heldAt === null ? 'visible' : 'pending';
}

/** Whether the post is public or waits for a moderator: it is neither a draft nor deleted with its thread. */
export function isThreadActive({ status }: Pick<PostHead, 'status'>): boolean {
  return status === 'published' || status === 'pending';
}

/** The same, and its title, text and author have not been deleted either. */
export function isTextActive(post: TextState & Pick<PostHead, 'status'>): boolean {
  return isThreadActive(post) && textStatusOf(post) !== 'deleted';
}

/** Whether every reader can see the post's title, text and author. */
export function isTextPublic(post: TextState & Pick<PostHead, 'status'>): boolean {
  return post.status === 'published' && textStatusOf(post) === 'visible';
}

export function canReadPost(actor: Actor, post: Pick<PostHead, 'status' | 'authorId'>): boolean {
  if (post.status === 'pending') return isAuthor(actor, post) || isModerator(actor);
  return post.status === 'published' || (post.status === 'draft' && (isAuthor(actor, post) || isAdmin(actor)));
}

/** On a thread, deleted comments and spam are hidden from moderators too. They read those on their own pages. */
export function canReadComment(actor: Actor, comment: Pick<CommentRow, 'status' | 'authorId'>): boolean {
  if (comment.status === 'pending') return isAuthor(actor, comment) || isModerator(actor);
  return comment.status === 'visible';
}

/** As with a comment, deleted text is hidden on its thread from moderators too. */
export function canReadText(actor: Actor, post: TextState & Pick<PostHead, 'authorId'>): boolean {
  const status = textStatusOf(post);
  return status === 'pending' ? isAuthor(actor, post) || isModerator(actor) : status === 'visible';
}

/** The database gives a placeholder for a title that may not be shown, and that is in English. */
export function translatedTitle(title: string): string {
  if (title === HIDDEN_TITLES.deleted) return t('[deleted]');
  return title === HIDDEN_TITLES.pending ? t('[hidden]') : title;
}

/** The post itself, or a placeholder for it that holds its thread. */
export function shownTo<Post extends TextState & Pick<PostHead, 'authorId' | 'title'>>(actor: Actor, post: Post): Post {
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
