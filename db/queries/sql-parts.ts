// Pieces of SQL that several queries share.
import { sql, type SQL } from 'drizzle-orm';

export interface Slice {
  limit: number;
  offset: number;
}

/** Ids for `in (…)`. They are written out, because engines cap the number of parameters. */
export function idList(ids: readonly number[]): SQL {
  if (!ids.every(Number.isSafeInteger)) throw new TypeError('An id is not an integer');
  return sql.raw(ids.length > 0 ? ids.join(',') : 'null');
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

/** The same condition, in a form that the planner cannot use an index for. It then starts from the other conditions. */
export function unindexed(condition: SQL): SQL {
  return sql`case when ${condition} then 1 else 0 end = 1`;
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
