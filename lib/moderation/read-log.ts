// Reads the moderation log, with the comments, posts and members that each action affected.
import { listComments } from '@/db/queries/comments/comment-list';
import { firstItems } from '@/db/queries/comments/comment-status';
import { engine, reader } from '@/db/engine/connection';
import type { Audience } from '@/db/queries/visibility';
import { deletedDraftIds, listEntries, type ListedEntry } from '@/db/queries/moderation/log';
import { findMember } from '@/db/queries/accounts/members';
import { findPostHeads } from '@/db/queries/posts/posts';
import type { Ban, CommentPosition } from '@/db/vocabulary';
import { FOREVER, isAdmin, requireModerator, type Actor, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { excerpt } from '../text/html/plain-text';
import { paged, type Paged } from '../core/paging';
import { audienceOf, canReadDeletedPost, canReadPost, isPostDeleted, translatedTitle } from '../access/visibility';
import { DAY } from '../core/runtime/time';
import { attempt, type Result } from '../core/use-case';
import type { ProfilePart } from './members/clear-profile';
import { translatedLogReason } from '../moderation-log/reasons';
import { postIdsIn } from '../moderation-log/record';

/** A log line lists at most this many comments, and this many posts. */
const MAX_NAMED = 3;
const EXCERPT_LENGTH = 120;

export interface NamedComment {
  id: number;
  author: string | null;
  /** Empty once the comment is erased. */
  excerpt: string;
  /** Set if it was deleted with its thread, and so has no page of its own. */
  deletedPostId?: number;
}

export interface NamedPost {
  id: number;
  title: string;
  author: string | null;
  isDeleted: boolean;
}

/** The source or destination of a move. The title and author are null if the moderator may not see them. */
export interface NamedPosition {
  postId: number;
  postTitle: string | null;
  isPostDeleted: boolean;
  parent: Omit<NamedComment, 'excerpt'> | null;
}

export interface LogLine extends Omit<ListedEntry, 'details'> {
  comments: NamedComment[];
  posts: NamedPost[];
  /** How many posts the action deleted, erased, approved, restored or gave to a member. */
  postCount: number;
  /** How many visible comments were deleted with those posts. */
  threadComments: number;
  /** Whether a restore brought back a thread without its post's text. */
  isOnlyThread: boolean;
  move: { from: NamedPosition; to: NamedPosition } | null;
  /** A post's tags, or one tag's name. `after` is empty if the tag was removed. */
  tags: { before: string[]; after: string[] } | null;
  /** The imported author whose texts were assigned to a member. */
  importedAuthor: string | null;
  /** The part of a profile that was cleared. Null once it is erased. */
  cleared: ProfilePart | null;
  /** For a ban: when it ends, and its length. Both are null if it is permanent. */
  ban: { until: number | null; days: number | null } | null;
}

/** `draftIds` are the deleted posts that were drafts. An admin sees those too, and so needs no list. */
interface LogReader {
  viewer: Viewer;
  draftIds?: number[];
}

function logAudience({ viewer, draftIds = [] }: LogReader): Audience {
  return { ...audienceOf(viewer), seesDeleted: { draftIds } };
}

export function loadLog(actor: Actor, page: number): Promise<Result<Paged<LogLine>>> {
  return attempt(async () => {
    requireModerator(actor);
    const logReader = { viewer: actor, draftIds: isAdmin(actor) ? [] : await deletedDraftIds(engine().background) };
    const entries = await paged(page, (slice) => listEntries(reader(), logAudience(logReader), slice));
    const items: LogLine[] = [];
    for (const entry of entries.items) items.push(await describe(logReader, entry));
    return { ...entries, items };
  });
}

async function describe(logReader: LogReader, { details, ...entry }: ListedEntry): Promise<LogLine> {
  const { move, flags = [], postFlags = [], threadComments = 0, renamedTag, assigned, profile } = details;
  const commentIds = entry.commentId
    ? [entry.commentId]
    : [...(await firstItems(reader(), entry.id, MAX_NAMED)), ...flags.map(([id]) => id)];
  const postIds = assigned?.postIds ?? postIdsIn(details);
  const renamed = renamedTag && { before: [renamedTag.from], after: renamedTag.to === null ? [] : [renamedTag.to] };
  return {
    ...entry,
    actor: translatedName(entry.actor),
    member: entry.member && translatedName(entry.member),
    undoneBy: entry.undoneBy && translatedName(entry.undoneBy),
    postTitle: entry.postTitle && translatedTitle(entry.postTitle),
    reason: translatedLogReason(entry.reason),
    comments: entry.kind === 'erase' ? [] : await nameComments(logReader, commentIds),
    posts: await namePosts(logReader, [...postIds, ...postFlags.map(([id]) => id)]),
    postCount: details.erasedPosts ?? postIds.length,
    isOnlyThread: details.restoredPost?.isTextDeleted ?? false,
    threadComments,
    tags: details.tags ?? renamed ?? null,
    importedAuthor: assigned?.name ?? null,
    cleared: profile ? (profile.avatar ? 'avatar' : 'text') : null,
    ban: entry.kind === 'ban' && details.ban ? lengthOf(details.ban.after, entry.createdAt) : null,
    move: move ? { from: await namePosition(logReader, move.from), to: await namePosition(logReader, move.to) } : null,
  };
}

function lengthOf({ bannedUntil }: Ban, start: number): LogLine['ban'] {
  if (bannedUntil === null || bannedUntil === FOREVER) return { until: null, days: null };
  return { until: bannedUntil, days: Number(((bannedUntil - start) / DAY).toFixed(3)) };
}

/** A deleted account has a placeholder stored for its name. */
function translatedName(name: string): string {
  return name === '[deleted]' ? t('[deleted]') : name;
}

export async function nameComments(logReader: LogReader, all: number[], max = MAX_NAMED): Promise<NamedComment[]> {
  const ids = [...new Set(all)].slice(0, max);
  if (ids.length === 0) return [];
  const comments = await listComments(reader(), { audience: logAudience(logReader), ids }, { limit: max, offset: 0 });
  const postIds = comments.map(({ postId }) => postId);
  const posts = await findPostHeads(reader(), postIds);
  const deleted = new Set(posts.flatMap(({ id, status }) => (status === 'deleted' ? id : [])));
  return comments.reverse().map(({ id, author, html, postId }) => ({
    id,
    author,
    excerpt: excerpt(html, EXCERPT_LENGTH),
    deletedPostId: deleted.has(postId) ? postId : undefined,
  }));
}

/** Moderators may see a deleted post's title, unless it was a draft. */
export async function namePosts(
  { viewer, draftIds = [] }: LogReader,
  ids: number[],
  max = MAX_NAMED,
): Promise<NamedPost[]> {
  const named: NamedPost[] = [];
  for (const post of ids.length > 0 ? await findPostHeads(reader(), [...new Set(ids)].slice(0, max)) : []) {
    const statusBefore = draftIds.includes(post.id) ? 'draft' : 'published';
    if (!(post.status === 'deleted' ? canReadDeletedPost(viewer, statusBefore) : canReadPost(viewer, post))) continue;
    const author = (await findMember(reader(), post.authorId ?? 0))?.name ?? post.authorName;
    named.push({ id: post.id, title: translatedTitle(post.title), author, isDeleted: isPostDeleted(post) });
  }
  return named;
}

async function namePosition(logReader: LogReader, { postId, parentId }: CommentPosition): Promise<NamedPosition> {
  const [post] = await namePosts(logReader, [postId]);
  const [parent] = await nameComments(logReader, parentId ? [parentId] : []);
  return {
    postId,
    postTitle: post?.title ?? null,
    isPostDeleted: post?.isDeleted ?? false,
    parent: parentId ? { id: parentId, author: parent?.author ?? null, deletedPostId: parent?.deletedPostId } : null,
  };
}
