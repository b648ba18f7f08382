// Who may see a post or a comment, as SQL conditions on the tables `posts` and `comments c`. lib/access/visibility.ts
// has the same rules under the same names, and its test checks that the two agree.
import { sql, type SQL } from 'drizzle-orm';
import { EXPORTED_KEY, HIDDEN_TITLES } from '../vocabulary';
import { idList } from './sql-parts';

/** The facts about a reader that decide what they may see. `{}` is someone who is signed out. */
export interface Audience {
  memberId?: number;
  /** Moderators and admins. */
  seesHeld?: boolean;
  /** Admins. */
  seesAllDrafts?: boolean;
  /** Set only for the moderation log, which names deleted posts. Only admins see those that were drafts. */
  seesDeleted?: { draftIds: number[] };
}

export const IS_THREAD_PUBLIC = sql`posts.status = 'published'`;
export const IS_THREAD_ACTIVE = sql`posts.status in ('published', 'pending')`;

const HAS_TEXT = sql`posts.text_removed_at is null and posts.erased_at is null`;

export const IS_TEXT_PUBLIC = sql`(${IS_THREAD_PUBLIC} and posts.held_at is null and ${HAS_TEXT})`;
export const IS_TEXT_ACTIVE = sql`(${IS_THREAD_ACTIVE} and ${HAS_TEXT})`;

/** A string, because it is used in `columns`. */
export const IS_COMMENT_ACTIVE = `c.status in ('visible', 'pending')`;

/**
 * Matches the posts that appear in lists, feeds, counts and search. The first commenter on an article supplies its
 * post's title, so such a post is listed only while it has a visible comment, even after an export and import.
 */
export const IS_LISTED = sql`(${IS_TEXT_PUBLIC}
  and (posts.comment_count > 0 or posts.url_key is null
    or posts.import_key is not null and posts.import_key not like '${sql.raw(EXPORTED_KEY)}%'))`;

/** `IS_LISTED` for a query that has only the post's id. */
export function isListed(postId: SQL): SQL {
  return sql`(select ${IS_LISTED} from posts where posts.id = ${postId})`;
}

/** Whether everyone can read the comment with this id. */
export function isCommentPublic(commentId: SQL): SQL {
  return sql`(select ${canReadComment({})} and (select ${IS_THREAD_PUBLIC} from posts where posts.id = c.post_id)
    from comments c where c.id = ${commentId})`;
}

export function canReadPost({ memberId, seesHeld, seesAllDrafts, seesDeleted }: Audience): SQL {
  if (seesAllDrafts) return seesDeleted ? sql`true` : sql`posts.status <> 'deleted'`;
  const own = memberId ? sql`or posts.status <> 'deleted' and posts.author_id = ${memberId}` : undefined;
  // No post has the id 0. It keeps the list from being empty, which would match nothing.
  const deleted =
    seesDeleted && sql`or posts.status = 'deleted' and posts.id not in (${idList([0, ...seesDeleted.draftIds])})`;
  return sql`(${seesHeld ? IS_THREAD_ACTIVE : IS_THREAD_PUBLIC} ${own} ${deleted})`;
}

/** Combine it with `canReadPost`. */
export function canReadText({ memberId = 0, seesHeld }: Audience): SQL {
  return seesHeld
    ? sql`(${HAS_TEXT})`
    : sql`(${HAS_TEXT} and (posts.held_at is null or posts.author_id = ${memberId}))`;
}

/** Combine it with `canReadPost`. */
export function canReadComment({ memberId, seesHeld }: Audience): SQL {
  if (seesHeld) return sql.raw(IS_COMMENT_ACTIVE);
  const own = memberId ? sql`or c.status = 'pending' and c.author_id = ${memberId}` : undefined;
  return sql`(c.status = 'visible' ${own})`;
}

/** For a deleted post. Only the log records that it was a draft. */
export const WAS_DRAFT = sql`posts.removed_at in (select created_at from log_entries where details like '%"draft"]%')`;

/** Matches a deleted post that is not yet erased. */
export function canReadDeletedPost({ seesHeld, seesAllDrafts }: Audience): SQL {
  if (!seesHeld) return sql`false`;
  const wasDraft = sql`posts.status = 'draft' or posts.removed_at is not null and ${WAS_DRAFT}`;
  return sql`(coalesce(posts.removed_at, posts.text_removed_at) is not null
    and not (${seesAllDrafts ? sql`false` : wasDraft}))`;
}

/**
 * The title, or its placeholder, to show beside a comment. Unlike `shownTo`, it hides a held title from the post's
 * author too. An erased post has the placeholder stored as its title.
 */
export function shownTitle({ seesHeld }: Audience = {}): SQL {
  return sql`case when posts.text_removed_at is not null then cast(${HIDDEN_TITLES.deleted} as text)
    when posts.held_at is not null and ${sql.raw(seesHeld ? 'false' : 'true')} then cast(${HIDDEN_TITLES.pending} as text)
    else posts.title end`;
}
