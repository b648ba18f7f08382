import { sql } from 'drizzle-orm';
import { ROWS_PER_UPDATE } from './comment-status';
import type { Db, Tx } from '@/db/engine/engine';
import { batchesOf, yieldToEventLoop } from '@/db/engine/batches';
import { idList, subtreeOf } from '../sql-parts';
import { markRearranged, touchPost } from '../posts/versions';
import type { CommentPosition } from '@/db/vocabulary';

export interface Move {
  /** Sibling comments. */
  ids: number[];
  fromPostId: number;
  to: CommentPosition;
  /** This move's log entry. Each comment's `arrival` is saved under it if the post changes, for an undo. */
  entryId?: number;
  /** The log entry of the move that this one undoes. */
  undoes?: number;
}

/** Moves comments with their subtrees. Returns the number of comments moved. */
export async function moveSubtrees(tx: Tx, move: Move): Promise<number> {
  const { ids: rootIds, fromPostId, to } = move;
  await yieldToEventLoop();
  const rows = await tx.values<[id: number, visibleSince: number | null]>(sql`
    select id, case when status = 'visible' then created_at end
    from (${subtreeOf(rootIds, ['status', 'created_at'])}) moved order by id`);
  const times = rows.flatMap(([, visibleSince]) => visibleSince ?? []);
  const [visible, activeAt] = [times.length, times.reduce((latest, time) => Math.max(latest, time), 0)];
  const changesPost = to.postId !== fromPostId;
  const version = await touchPost(tx, to.postId, changesPost ? { countChange: visible, activeAt } : {});
  if (changesPost) {
    await touchPost(tx, fromPostId, { countChange: -visible });
    for await (const batch of batchesOf(rows, ROWS_PER_UPDATE)) {
      const ids = batch.map(([id]) => id);
      await changePost(tx, ids, move, version);
    }
  }
  await tx.run(sql`
    update comments set parent_id = ${to.parentId}, pinned_at = null, version = ${version}
    where id in (${idList(rootIds)})`);
  if (visible > 0) await markRearranged(tx, [fromPostId, to.postId]);
  return rows.length;
}

async function changePost(tx: Tx, ids: number[], { to, entryId, undoes }: Move, version: number): Promise<void> {
  const isMoved = sql`id in (${idList(ids)})`;
  if (entryId) {
    await tx.run(sql`
      insert into log_items (entry_id, comment_id, status_before, arrival_before)
      select ${entryId}, id, status, arrival from comments where ${isMoved}`);
  }
  // Moved comments count as new in their destination, except when an undo returns them.
  const before = undoes
    ? sql`(select arrival_before from log_items where entry_id = ${undoes} and comment_id = comments.id)`
    : sql`null`;
  await tx.run(sql`
    update comments set post_id = ${to.postId}, version = ${version}, returned_version = null,
      arrival = case when arrival is not null then coalesce(${before}, cast(${version} as integer)) end
    where ${isMoved}`);
}

/** The distinct pairs of post and parent that these comments have. */
export function positionsOf(db: Db, ids: number[]): Promise<CommentPosition[]> {
  return db.rows(
    sql`select distinct post_id as "postId", parent_id as "parentId" from comments where id in (${idList(ids)})`,
  );
}
