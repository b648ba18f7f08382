import { eq, ne, or, and, sql, type SQL } from 'drizzle-orm';
import { posts } from '../schema';
import { EXPORTED_KEY, HIDDEN_TITLES } from '../vocabulary';

/** The facts about a viewer that decide which posts they can see. */
export interface Audience {
  memberId?: number;
  seesHeld?: boolean;
  seesAllDrafts?: boolean;
  /** Only in the moderation log, which must still say what an action was about. */
  seesDeleted?: boolean;
}

export function canReadPost({ memberId, seesHeld, seesAllDrafts, seesDeleted }: Audience): SQL | undefined {
  const deleted = seesDeleted ? eq(posts.status, 'deleted') : undefined;
  if (seesAllDrafts) return or(ne(posts.status, 'deleted'), deleted);
  const own = memberId ? and(ne(posts.status, 'deleted'), eq(posts.authorId, memberId)) : undefined;
  return or(eq(posts.status, 'published'), seesHeld ? eq(posts.status, 'pending') : undefined, own, deleted);
}

/** True for a row of `posts` whose title, text and author are visible to everyone who can read its thread. */
export const SHOWS_TEXT = sql`(posts.held_at is null and posts.text_removed_at is null and posts.erased_at is null)`;

/** The title that a row of `posts` has for readers. With `seesHeld`, for moderators. */
export function shownTitle({ seesHeld }: Audience = {}): SQL {
  return sql`case when posts.text_removed_at is not null then cast(${HIDDEN_TITLES.deleted} as text)
    when posts.held_at is not null and ${sql.raw(seesHeld ? 'false' : 'true')} then cast(${HIDDEN_TITLES.pending} as text)
    else posts.title end`;
}

/**
 * True for the posts that appear in lists, feeds, counts and search. A post created by a comment on an article has a
 * title that the commenter supplied, so it appears only while it has a visible comment. That holds after an export too.
 */
export const IS_LISTED = sql`(posts.status = 'published' and ${SHOWS_TEXT}
  and (posts.comment_count > 0 or posts.url_key is null
    or posts.import_key is not null and posts.import_key not like '${sql.raw(EXPORTED_KEY)}%'))`;
