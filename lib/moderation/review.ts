// Loads the moderators' lists: comments of every status and queued posts, with their context.
import { countDescendants, lineageOf } from '@/db/queries/comments/ancestry';
import {
  countComments,
  listComments,
  type CommentFilter,
  type ListedComment,
} from '@/db/queries/comments/comment-list';
import { findComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { openFlagsOf, type OpenFlag } from '@/db/queries/moderation/flags';
import {
  countWaitingPosts,
  findPostForReview,
  heldTitlesOf,
  listWaitingPosts,
  type WaitingPost,
} from '@/db/queries/posts/post-queue';
import { findPostHead } from '@/db/queries/posts/posts';
import type { CommentStatus } from '@/db/vocabulary';
import { nameKey } from '../access/identity';
import { isAdmin, requireModerator, type Actor, type Viewer } from '../access/viewer';
import { digitsInLink, paths } from '../core/urls/paths';
import { parseId } from '../core/urls/url';
import { findListed, toCard, type CommentCard } from '../comments/details';
import { noSuchComment } from '../comments/find';
import { LIST_PAGE_SIZE } from '../core/limits';
import { paged, type Paged } from '../core/paging';
import { noSuchPost } from '../posts/find';
import { audienceOf, canReadPost, textStatusOf } from '../access/visibility';
import { readQuery } from '../search/query';
import { attempt, refuse, type Result } from '../core/use-case';

export { COMMENT_STATUSES } from '@/db/vocabulary';

export interface ReviewItem {
  card: CommentCard;
  parent?: CommentCard;
  holdReason: string | null;
  /** Whether this comment created an article's post, so that approving it also approves the held title. */
  bringsTitle: boolean;
  flags: OpenFlag[];
}

export type PostReviewItem = WaitingPost & { flags: OpenFlag[] };

async function withContext(viewer: Viewer, comments: ListedComment[]): Promise<ReviewItem[]> {
  const ids = comments.flatMap(({ parentId }) => parentId ?? []);
  const audience = audienceOf(viewer);
  const parents = await listComments(reader(), { audience, ids }, { limit: LIST_PAGE_SIZE, offset: 0 });
  const ownIds = comments.map(({ id }) => id);
  const flags = await openFlagsOf(reader(), 'comment', ownIds);
  const titles = new Map(await heldTitlesOf(reader(), ownIds));
  return comments.map((comment) => ({
    card: toCard(comment),
    parent: parents.filter(({ id }) => id === comment.parentId).map(toCard)[0],
    holdReason: comment.status === 'pending' ? comment.holdReason : null,
    bringsTitle: titles.has(comment.id),
    flags: flags.filter(({ subjectId }) => subjectId === comment.id),
  }));
}

async function withFlags(posts: WaitingPost[]): Promise<PostReviewItem[]> {
  const ids = posts.map(({ id }) => id);
  const flags = await openFlagsOf(reader(), 'post', ids);
  return posts.map((post) => ({ ...post, flags: flags.filter(({ subjectId }) => subjectId === post.id) }));
}

async function review(
  viewer: Viewer,
  filter: Omit<CommentFilter, 'audience'>,
  page: number,
): Promise<Paged<ReviewItem>> {
  const rows = await paged(page, (slice) => listComments(reader(), { ...filter, audience: audienceOf(viewer) }, slice));
  return { ...rows, items: await withContext(viewer, rows.items) };
}

type Queue = Paged<ReviewItem> & { posts: PostReviewItem[] };

/** Loads held and flagged comments and posts, oldest first. The two lists are paged side by side. */
export function loadQueue(actor: Actor, page: number): Promise<Result<Queue>> {
  return attempt(async () => {
    requireModerator(actor);
    const comments = await review(actor, { waiting: true }, page);
    const posts = await paged(page, (slice) => listWaitingPosts(reader(), slice));
    return { ...comments, posts: await withFlags(posts.items), hasMore: comments.hasMore || posts.hasMore };
  });
}

export async function countWaiting(viewer: Viewer): Promise<number> {
  const comments = await countComments(reader(), { audience: audienceOf(viewer), waiting: true });
  return comments + (await countWaitingPosts(reader())).total;
}

export function loadPostReview(actor: Actor, id: number): Promise<Result<PostReviewItem>> {
  return attempt(async () => {
    requireModerator(actor);
    const [head, post] = [await findPostHead(reader(), id), await findPostForReview(reader(), id)];
    if (!head || !post || !canReadPost(actor, head) || textStatusOf(head) === 'deleted')
      refuse('not-found', noSuchPost());
    return { ...post, flags: await openFlagsOf(reader(), 'post', [id]) };
  });
}

interface ReviewFilter {
  status?: CommentStatus;
  /** The post's link, its id, or part of its title. */
  post?: string;
  /** A name, which members and imported authors may share. */
  author?: string;
  memberId?: number;
  words?: string;
}

export function loadAllComments(actor: Actor, filter: ReviewFilter, page: number): Promise<Result<Paged<ReviewItem>>> {
  return attempt(async () => {
    requireModerator(actor);
    const { status, post = '', author, memberId, words = '' } = filter;
    const postId = parseId(digitsInLink(post, paths.post) ?? post);
    const postTitle = postId ? undefined : post;
    const { terms } = await readQuery(words);
    const byWords = terms.length > 0 ? { terms } : words ? { ids: [] } : {};
    const byAuthor = author ? { author: { key: nameKey(author), name: author } } : {};
    return review(actor, { status, postId, postTitle, authorId: memberId, ...byAuthor, ...byWords }, page);
  });
}

export interface CommentReview extends ReviewItem {
  /** The number of visible and pending replies. */
  replies: number;
  isLocked: boolean;
  /** The id of the nearest locked ancestor. */
  lockedAbove?: number;
  isPinned: boolean;
  canErase: boolean;
}

export function loadCommentReview(actor: Actor, id: number): Promise<Result<CommentReview>> {
  return attempt(async () => {
    requireModerator(actor);
    const [listed, row] = [await findListed(actor, id), await findComment(reader(), id)];
    const [item] = listed ? await withContext(actor, [listed]) : [];
    if (!item || !row) refuse('not-found', noSuchComment());
    const { visible, pending } = await countDescendants(reader(), id, actor.id);
    const lockedAbove = (await lineageOf(reader(), id)).slice(1).find(({ lockedAt }) => lockedAt !== null)?.id;
    const marks = { isLocked: row.lockedAt !== null, lockedAbove, isPinned: row.pinnedAt !== null };
    return { ...item, ...marks, replies: visible + pending, canErase: isAdmin(actor) };
  });
}
