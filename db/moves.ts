import { sql } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { idList, only, subtreeOf } from './sql-parts';
import { markRearranged, touchPost } from './versions';
import type { CommentPosition } from './vocabulary';

export interface Move {
  /** Sibling comments. */
  ids: number[];
  fromPostId: number;
  to: CommentPosition;
  /** The log entry of the move that this one undoes. */
  undoes?: number;
}

/** Saves each comment's `arrival` before it moves to another post, so that an undo can restore it. */
export async function keepArrivals(tx: Tx, entryId: number, rootIds: number[]): Promise<void> {
  await tx.run(sql`
    insert into log_items (entry_id, comment_id, status_before, arrival_before)
    select ${entryId}, id, status, arrival from comments where id in (${subtreeOf(rootIds)})`);
}

/** Moves comments with their subtrees. Returns the number of comments moved. */
export async function moveSubtrees(tx: Tx, { ids: rootIds, fromPostId, to, undoes = 0 }: Move): Promise<number> {
  const { total, visible, activeAt } = only(
    await tx.rows<{ total: number; visible: number; activeAt: number }>(sql`
      select count(*) as total, count(*) filter (where status = 'visible') as visible,
        coalesce(max(created_at) filter (where status = 'visible'), 0) as "activeAt"
      from comments where id in (${subtreeOf(rootIds)})`),
  );
  const changesPost = to.postId !== fromPostId;
  const version = await touchPost(tx, to.postId, changesPost ? { countChange: visible, activeAt } : {});
  if (changesPost) {
    await touchPost(tx, fromPostId, { countChange: -visible });
    // Moved comments count as new in their destination, except when an undo returns them.
    const before = sql`(select arrival_before from log_items where entry_id = ${undoes} and comment_id = comments.id)`;
    await tx.run(sql`
      update comments set post_id = ${to.postId}, version = ${version}, returned_version = null,
        arrival = case when arrival is not null then coalesce(${before}, cast(${version} as integer)) end
      where id in (${subtreeOf(rootIds)})`);
  }
  await tx.run(sql`
    update comments set parent_id = ${to.parentId}, pinned_at = null, version = ${version}
    where id in (${idList(rootIds)})`);
  if (visible > 0) await markRearranged(tx, [fromPostId, to.postId]);
  return total;
}

/** The distinct pairs of post and parent that these comments have. */
export function positionsOf(db: Db, ids: number[]): Promise<CommentPosition[]> {
  return db.rows(
    sql`select distinct post_id as "postId", parent_id as "parentId" from comments where id in (${idList(ids)})`,
  );
}
