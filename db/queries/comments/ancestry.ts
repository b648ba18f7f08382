// Queries for a comment's ancestors and descendants.
import { sql } from 'drizzle-orm';
import type { Db } from '@/db/engine/engine';
import { idList, only, subtreeOf } from '../sql-parts';
import type { CommentRow } from './comments';

/** Far deeper than any chain that can be stored. It stops the recursion if a damaged database has a loop. */
const MAX_WALK_LENGTH = 100_000;

export type Ancestor = Pick<CommentRow, 'id' | 'lockedAt'>;

/** Returns the comment and its ancestors, nearest first. The length is the comment's depth. */
export function lineageOf(db: Db, commentId: number): Promise<Ancestor[]> {
  return db.rows(sql`
    with recursive lineage (id, parent_id, locked_at, distance) as (
      select id, parent_id, locked_at, 0 from comments where id = ${commentId}
      union all
      select parent.id, parent.parent_id, parent.locked_at, distance + 1
      from lineage join comments parent on parent.id = lineage.parent_id
      where distance < ${MAX_WALK_LENGTH}
    )
    select id, locked_at as "lockedAt" from lineage order by distance`);
}

/** The height of the tallest of these subtrees. A comment without replies has height 1. */
export async function heightOf(db: Db, rootIds: number[]): Promise<number> {
  const rows = await db.rows<{ height: number }>(sql`
    with recursive subtree (id, depth) as (
      select id, 1 from comments where id in (${idList(rootIds)})
      union all
      select reply.id, depth + 1 from subtree join comments reply on reply.parent_id = subtree.id
      where depth < ${MAX_WALK_LENGTH}
    )
    select coalesce(max(depth), 0) as height from subtree`);
  return only(rows).height;
}

export async function replyIdsOf(db: Db, commentId: number): Promise<number[]> {
  return (await db.values<[number]>(sql`select id from comments where parent_id = ${commentId}`)).flat();
}

export interface Descendants {
  visible: number;
  pending: number;
  /** The visible descendants that are not by the given member. */
  visibleByOthers: number;
}

export async function countDescendants(db: Db, commentId: number, memberId: number): Promise<Descendants> {
  const rows = await db.rows<Descendants>(sql`
    select count(*) filter (where status = 'visible') as visible,
      count(*) filter (where status = 'pending') as pending,
      count(*) filter (where status = 'visible' and coalesce(author_id, 0) <> ${memberId}) as "visibleByOthers"
    from (${subtreeOf([commentId], ['status', 'author_id'])}) comments where id <> ${commentId}`);
  return only(rows);
}
