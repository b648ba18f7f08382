// Pieces of SQL that several queries share.
import { sql, type SQL } from 'drizzle-orm';

export interface Slice {
  limit: number;
  offset: number;
}

/** Ids for `in (…)`. They are inlined, because engines limit the number of parameters. */
export function idList(ids: readonly number[]): SQL {
  if (!ids.every(Number.isSafeInteger)) throw new TypeError('An id is not an integer');
  return sql.raw(ids.length > 0 ? ids.join(',') : 'null');
}

/**
 * A query for the given comments and their descendants. It selects `id` and the `more` columns, which is faster than
 * looking each comment up again.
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

/** A query for the unerased comments in a post that are not by the member. Imported authors' comments are included. */
export function commentsByOthers(postId: number | SQL, memberId: number | null | SQL): SQL {
  return sql`select 1 from comments
    where post_id = ${postId} and erased_at is null and coalesce(author_id, 0) <> coalesce(${memberId}, -1)`;
}

/** Wraps a condition so that no index applies to it, which makes the planner start from the other conditions. */
export function unindexed(condition: SQL): SQL {
  return sql`case when ${condition} then 1 else 0 end = 1`;
}

/** A case-insensitive substring match. SQLite's `lower` folds only ASCII. */
export function contains(column: SQL, part: string): SQL {
  return sql`lower(${column}) like lower(${likePattern('%', part, '%')}) escape '!'`;
}

/** A pattern for `like … escape '!'`, in which `text` is escaped. */
export function likePattern(before: string, text: string, after: string): string {
  return before + text.replace(/[!%_]/g, '!$&') + after;
}

/** The row of a statement that always returns one. */
export function only<Row>(rows: Row[]): Row {
  if (rows[0] === undefined) throw new Error('A statement returned no row');
  return rows[0];
}

/** Joins a column of ids into one string, which transfers much faster than a row for each. */
export const JOINED_IDS = sql`coalesce(string_agg(cast(id as text), ','), '') as ids`;

export function splitIds(rows: { ids: string }[]): number[] {
  return JSON.parse(`[${only(rows).ids}]`);
}
