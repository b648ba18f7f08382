// Undoes an import. Its rows are emptied and not deleted, so that replies keep their parents.
import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { LONG_AGO } from '../moderation/erase';
import { touchPost } from '../posts/versions';
import type { IdRange } from '@/db/vocabulary';
import type { CommentRow } from '../comments/comments';

const UNDONE = 'undone:';

/** The key that a row has once its import is undone. A later import finds it by that, and can fill it again. */
export function undoneKey(importKey: string): string {
  return UNDONE + importKey;
}

export function isUndoneKey(importKey: string): boolean {
  return importKey.startsWith(UNDONE);
}

/**
 * Marks imported comments as deleted long ago, so that the next clean-up erases them. A comment that has been edited
 * on this site stays. Returns the number of comments marked in each post.
 */
export async function withdrawComments(tx: Tx, [first, last]: IdRange): Promise<[postId: number, count: number][]> {
  const which = sql`id between ${first} and ${last} and substr(import_key, 1, ${sql.raw(String(UNDONE.length))}) <> ${UNDONE}
    and (revision = 0 or erased_at is not null)`;
  const posts = await tx.values<[postId: number, count: number, visible: number]>(sql`
    select post_id, count(*), count(*) filter (where status = 'visible') from comments where ${which}
    group by post_id order by post_id`);
  for (const [postId, , visible] of posts) await touchPost(tx, postId, { countChange: -visible });
  await tx.run(sql`
    update comments
    set status = 'deleted', removed_at = ${LONG_AGO}, entry_id = null, pinned_at = null, locked_at = null,
      import_key = cast(${UNDONE} as text) || import_key, version = (select version from posts where id = comments.post_id)
    where ${which}`);
  return posts.map(([postId, count]) => [postId, count]);
}

/** Whether the post has a comment, in any status, that is neither erased nor about to be. */
export async function hasCommentsLeft(db: Db, postId: number): Promise<boolean> {
  const rows = await db.values(sql`
    select 1 from comments
    where post_id = ${postId} and erased_at is null and coalesce(removed_at, 0) <> ${LONG_AGO} limit 1`);
  return rows.length > 0;
}

export type Withdrawn = Pick<CommentRow, 'id' | 'postId' | 'parentId' | 'status'>;

/** The comments that had these import keys before an undo, by the keys that they have now. */
export async function withdrawnComments(db: Db, keys: string[]): Promise<Map<string, Withdrawn>> {
  const rows = await db.rows<Withdrawn & { key: string }>(sql`
    select id, import_key as key, post_id as "postId", parent_id as "parentId", status from comments
    where import_key in ${keys.map(undoneKey)}`);
  return new Map(rows.map((row) => [row.key, row]));
}

export async function clearImportKey(tx: Tx, commentId: number): Promise<void> {
  await tx.run(sql`update comments set import_key = null where id = ${commentId}`);
}
