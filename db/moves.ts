import { sql } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { idList, only, subtreeOf } from './fragments';
import { markRearranged, touchPost } from './versions';
import type { Place } from './vocabulary';

/** Gives sibling comments a new place, with all below them. Returns how many comments that is. */
export async function moveSubtrees(tx: Tx, rootIds: number[], fromPostId: number, to: Place): Promise<number> {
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
    await tx.run(sql`
      update comments set post_id = ${to.postId}, version = ${version},
        arrival = case when arrival is not null then cast(${version} as integer) end
      where id in (${subtreeOf(rootIds)})`);
  }
  await tx.run(sql`
    update comments set parent_id = ${to.parentId}, pinned_at = null, version = ${version},
      arrival = case when status = 'visible' then cast(${version} as integer) else arrival end
    where id in (${idList(rootIds)})`);
  if (visible > 0) await markRearranged(tx, [fromPostId, to.postId]);
  return total;
}

/** The distinct places where these comments are. */
export function placesOf(db: Db, ids: number[]): Promise<Place[]> {
  return db.rows(
    sql`select distinct post_id as "postId", parent_id as "parentId" from comments where id in (${idList(ids)})`,
  );
}
