// Enforces one rule: only a moderator's logged action may hide what other people wrote, and it can be undone. A post's
// status applies to its whole thread, so all code that hides a post must go through this file.
import type { Db, Tx } from '@/db/engine/engine';
import { erasePostText, expirePost } from '@/db/queries/moderation/erase';
import type { LogEntry } from '@/db/queries/moderation/log';
import { hasCommentsByOthers, updatePost, type PostHead } from '@/db/queries/posts/posts';
import type { LogDetails } from '@/db/vocabulary';
import { isAuthor, isModerator, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { refuse } from '../core/use-case';

/** The one author whose comments this member may hide. Undefined for a moderator, who may hide anyone's. */
export function mayHideOnly(actor: Viewer): number | undefined {
  return isModerator(actor) ? undefined : actor.id;
}

/** Whether anyone but the post's author has a comment in it that is visible, pending, or removed but restorable. */
export function isDiscussed(db: Db, post: Pick<PostHead, 'id' | 'authorId'>): Promise<boolean> {
  return hasCommentsByOthers(db, post.id, post.authorId);
}

/**
 * Whether the thread must stay visible when the post's text is hidden: it has other people's comments, or is embedded
 * under an article.
 */
async function needsPlaceholder(db: Db, post: PostHead): Promise<boolean> {
  return (post.status === 'published' && post.urlKey !== null) || isDiscussed(db, post);
}

/** Refuses if others have commented, even for an admin, because turning a post into a draft is not logged. */
export async function turnIntoDraft(tx: Tx, post: PostHead): Promise<void> {
  if (await isDiscussed(tx, post)) {
    refuse('conflict', t('Other people have commented on this post, so it cannot become a draft.'), 'draft');
  }
  await updatePost(tx, post.id, { status: 'draft', heldAt: null });
}

/** Hides the post's title, text and author until a moderator approves them. */
export async function holdPost(tx: Tx, post: PostHead, holdReason: string | null): Promise<void> {
  const status = (await needsPlaceholder(tx, post)) ? 'published' : 'pending';
  await updatePost(tx, post.id, { status, heldAt: Date.now(), holdReason });
}

/** `post` covers the title, text and author. `thread` also covers all the comments. */
export const POST_SCOPES = ['post', 'thread'] as const;
export type PostScope = (typeof POST_SCOPES)[number];

type Removal = Required<Pick<LogDetails, 'posts' | 'postTexts' | 'threadComments'>>;

/**
 * Deletes posts as part of a log entry, and returns the details to store in it. Each post gets the entry's timestamp,
 * which lets an undo check that no later action has changed it.
 */
export async function removePosts(
  tx: Tx,
  actor: Viewer,
  entry: LogEntry,
  posts: PostHead[],
  scope: PostScope,
): Promise<Removal> {
  const removal: Removal = { posts: [], postTexts: [], threadComments: 0 };
  for (const post of posts) {
    if (scope === 'thread' && !isModerator(actor) && (await isDiscussed(tx, post))) {
      refuse('forbidden', t('Other people have commented here, so you can delete only your own post.'), 'scope');
    }
    if (scope === 'post' && (await needsPlaceholder(tx, post))) {
      // A draft can have comments that were once public. Those become visible again, but the draft's text must never be
      // published.
      if (post.status === 'draft' && isAuthor(actor, post)) await eraseOwnPost(tx, post);
      else await updatePost(tx, post.id, { textRemovedAt: entry.createdAt });
      removal.postTexts.push(post.id);
    } else {
      await updatePost(tx, post.id, { status: 'deleted', removedAt: entry.createdAt });
      removal.posts.push([post.id, post.status]);
      removal.threadComments += post.commentCount;
    }
  }
  return removal;
}

/** Erases a post for its author. Other people's comments stay, so that a moderator's delete can still be undone. */
export async function eraseOwnPost(tx: Tx, post: PostHead): Promise<void> {
  if (await isDiscussed(tx, post)) {
    if (post.status === 'draft') await updatePost(tx, post.id, { status: 'published' });
    await erasePostText(tx, post.id);
  } else {
    await updatePost(tx, post.id, { status: 'deleted' });
    await expirePost(tx, post.id);
  }
}
