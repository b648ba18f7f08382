// The one rule about other people's words: only a moderator's logged action hides them, and it can be undone.
// A post's status covers its whole thread, so whatever takes a post out of sight does it through this file.
import type { Db, Tx } from '@/db/engine';
import { erasePostText, expirePost } from '@/db/erase';
import type { LogEntry } from '@/db/log';
import { hasCommentsByOthers, updatePost, type PostHead } from '@/db/posts';
import type { LogDetails } from '@/db/vocabulary';
import { isAuthor, isModerator, type Viewer } from '../accounts/viewer';
import { refuse } from '../use-case';

/** The one author whose comments this member may hide. Undefined for a moderator, who may hide anyone's. */
export function mayHideOnly(actor: Viewer): number | undefined {
  return isModerator(actor) ? undefined : actor.id;
}

/** Whether anyone but its author has commented, be that comment visible, waiting, or removed and still restorable. */
export function isDiscussed(db: Db, post: Pick<PostHead, 'id' | 'authorId'>): Promise<boolean> {
  return hasCommentsByOthers(db, post.id, post.authorId);
}

/** Whether the thread must outlast the post's own words. One under an article must also stay open to its readers. */
export async function needsPlaceholder(db: Db, post: PostHead): Promise<boolean> {
  return (post.status === 'published' && post.urlKey !== null) || isDiscussed(db, post);
}

/** Nothing about a draft is logged, so not even an admin may hide a discussion this way. */
export async function turnIntoDraft(tx: Tx, post: PostHead): Promise<void> {
  if (await isDiscussed(tx, post)) {
    refuse('conflict', 'Other people have commented on this post, so it cannot become a draft.', 'draft');
  }
  await updatePost(tx, post.id, { status: 'draft', heldAt: null });
}

/** Hides the post's own words until a moderator has seen them. */
export async function holdPost(tx: Tx, post: PostHead, holdReason: string | null): Promise<void> {
  const status = (await needsPlaceholder(tx, post)) ? 'published' : 'pending';
  await updatePost(tx, post.id, { status, heldAt: Date.now(), holdReason });
}

/** `post` is its own words, and `thread` is those with all its comments. */
export const POST_SCOPES = ['post', 'thread'] as const;
export type PostScope = (typeof POST_SCOPES)[number];

type Removal = Required<Pick<LogDetails, 'posts' | 'postTexts' | 'threadComments'>>;

/**
 * Deletes posts under a log entry, and returns what the entry must keep. The time of removal is the entry's, which is
 * how an undo knows that no later action has touched a post.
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
      refuse('forbidden', 'Other people have commented here, so you can delete only your own post.', 'scope');
    }
    if (scope === 'post' && (await needsPlaceholder(tx, post))) {
      // A draft can hold a discussion that was once public. That comes back, but the draft's words never may.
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

/** Erases a post at its author's wish. A discussion stays, so that a moderator's delete can still be undone. */
export async function eraseOwnPost(tx: Tx, post: PostHead): Promise<void> {
  if (await isDiscussed(tx, post)) {
    if (post.status === 'draft') await updatePost(tx, post.id, { status: 'published' });
    await erasePostText(tx, post.id);
  } else {
    await updatePost(tx, post.id, { status: 'deleted' });
    await expirePost(tx, post.id);
  }
}
