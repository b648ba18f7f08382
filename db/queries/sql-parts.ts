// Pieces of SQL that several queries share.
import { eq, ne, or, and, sql, type SQL } from 'drizzle-orm';
import { posts } from '../schema';
import { EXPORTED_KEY, HIDDEN_TITLES } from '../vocabulary';

export interface Slice {
  limit: number;
  offset: number;
}

/** The facts about a viewer that decide which posts they can see. */
export interface Audience {
  memberId?: number;
  seesHeld?: boolean;
  seesAllDrafts?: boolean;
  /** Only in the moderation log, which must still say what an action was about. */
  seesDeleted?: boolean;
}

/** Ids for `in (…)`. They are written out, because engines cap the number of parameters. */
export function idList(ids: readonly number[]): SQL {
  if (!ids.every(Number.isSafeInteger)) throw new TypeError('An id is not an integer');
  return sql.raw(ids.length > 0 ? ids.join(',') : 'null');
}

export function postsFor({ memberId, seesHeld, seesAllDrafts, seesDeleted }: Audience): SQL | undefined {
  const deleted = seesDeleted ? eq(posts.status, 'deleted') : undefined;
  if (seesAllDrafts) return or(ne(posts.status, 'deleted'), deleted);
  const own = memberId ? and(ne(posts.status, 'deleted'), eq(posts.authorId, memberId)) : undefined;
  return or(eq(posts.status, 'published'), seesHeld ? eq(posts.status, 'pending') : undefined, own, deleted);
}

/**
 * A query for the given comments and all below them, with their ids and any `more` columns. Taking those along is
 * quicker than looking each comment up again.
 */
export function subtreeOf(rootIds: readonly number[], more: string[] = []): SQL {
  const columnsOf = (table: string): SQL => sql.raw(['id', ...more].map((name) => `${table}.${name}`).join(', '));
  return sql`
    with recursive subtree as (
      select ${columnsOf('comments')} from comments where id in (${idList(rootIds)})
      union
      select ${columnsOf('reply')} from subtree join comments reply on reply.parent_id = subtree.id
    )
    select * from subtree`;
}

/**
 * A query with a row for each comment in the post that someone other than the member wrote, unless it is erased. An
 * author without an account counts as someone else.
 */
export function commentsByOthers(postId: number | SQL, memberId: number | null | SQL): SQL {
  return sql`select 1 from comments
    where post_id = ${postId} and erased_at is null and coalesce(author_id, 0) <> coalesce(${memberId}, -1)`;
}

/** Ignores case as far as the engine's `lower` does. */
export function contains(column: SQL, part: string): SQL {
  return sql`lower(${column}) like lower(${likePattern('%', part, '%')}) escape '!'`;
}

/** For `like … escape '!'`. Only `text` is taken literally. */
export function likePattern(before: string, text: string, after: string): string {
  return before + text.replace(/[!%_]/g, '!$&') + after;
}

/** For statements that always return one row. */
export function only<Row>(rows: Row[]): Row {
  if (rows[0] === undefined) throw new Error('A statement returned no row');
  return rows[0];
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
