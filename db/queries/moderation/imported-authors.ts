// Imported authors, who have a name and no account. The searches can be slow, so they use the background reader.
import { sql, type SQL } from 'drizzle-orm';
import type { BackgroundReader, Db, Tx } from '@/db/engine/engine';
import { batchesOf, yieldToEventLoop } from '@/db/engine/batches';
import { contains, idList, JOINED_IDS, splitIds, type Slice } from '../sql-parts';
import { touchPost, touchSite } from '../posts/versions';

const ROWS_PER_UPDATE = 2_000;

const HAS_NO_ACCOUNT = sql`author_id is null and author_name is not null and erased_at is null`;

export interface ImportedAuthor {
  name: string;
  postCount: number;
  commentCount: number;
}

/** The authors whose name contains `part`, the most prolific first. */
export function listImportedAuthors(db: BackgroundReader, part: string, slice: Slice): Promise<ImportedAuthor[]> {
  const chosen = sql`${HAS_NO_ACCOUNT} and ${contains(sql`author_name`, part)}`;
  return db.rows(sql`
    select author_name as name, sum(is_post) as "postCount", count(*) - sum(is_post) as "commentCount" from (
      select author_name, 1 as is_post from posts where ${chosen}
      union all select author_name, 0 from comments where ${chosen}
    ) written group by author_name order by count(*) desc, author_name limit ${slice.limit} offset ${slice.offset}`);
}

export interface ContentIds {
  postIds: number[];
  commentIds: number[];
}

/** The posts and comments with exactly this author name, in any status. */
export async function contentOfAuthor(db: BackgroundReader, name: string): Promise<ContentIds> {
  const isTheirs = sql`${HAS_NO_ACCOUNT} and lower(author_name) = lower(${name}) and author_name = ${name}`;
  return {
    postIds: splitIds(await db.rows(sql`select ${JOINED_IDS} from posts where ${isTheirs}`)),
    commentIds: splitIds(await db.rows(sql`select ${JOINED_IDS} from comments where ${isTheirs}`)),
  };
}

/**
 * Reassigns the posts and comments that still belong to the account `from` to the account `to`, and returns their ids.
 * Null means the imported author. A text edited at or after `editedBefore` is skipped.
 */
export async function changeAuthor(
  tx: Tx,
  which: ContentIds,
  { from, to, editedBefore }: { from: number | null; to: number | null; editedBefore?: number },
): Promise<ContentIds> {
  const isUnedited = editedBefore ? sql`coalesce(edited_at, 0) < ${editedBefore}` : sql`true`;
  const isTheirs = (ids: number[]): SQL =>
    sql`id in (${idList(ids)}) and coalesce(author_id, 0) = ${from ?? 0} and erased_at is null and ${isUnedited}`;
  const changed: ContentIds = { postIds: [], commentIds: [] };
  const touched = new Set<number>();
  async function touch(postIds: [number][]): Promise<void> {
    for (const [id] of postIds) {
      if (touched.has(id)) continue;
      if (touched.add(id).size % 100 === 0) await yieldToEventLoop();
      await touchPost(tx, id);
    }
  }
  for await (const ids of batchesOf(which.postIds, ROWS_PER_UPDATE)) {
    const rows = await tx.values<[number]>(sql`update posts set author_id = ${to} where ${isTheirs(ids)} returning id`);
    await touch(rows);
    changed.postIds.push(...rows.flat());
  }
  for await (const ids of batchesOf(which.commentIds, ROWS_PER_UPDATE)) {
    await touch(await tx.values(sql`select distinct post_id from comments where ${isTheirs(ids)}`));
    const rows = await tx.values<[number]>(sql`
      update comments set author_id = ${to}, version = (select version from posts where posts.id = comments.post_id)
      where ${isTheirs(ids)} returning id`);
    changed.commentIds.push(...rows.flat());
  }
  await touchSite(tx);
  return changed;
}

/** Records the comments whose author a log entry has changed. */
export async function addItems(tx: Tx, entryId: number, commentIds: number[]): Promise<void> {
  for await (const ids of batchesOf(commentIds, ROWS_PER_UPDATE)) {
    await tx.run(sql`
      insert into log_items (entry_id, comment_id, status_before)
      select ${entryId}, id, status from comments where id in (${idList(ids)})`);
  }
}

export async function itemsOf(db: Db, entryId: number): Promise<number[]> {
  return (await db.values<[number]>(sql`select comment_id from log_items where entry_id = ${entryId}`)).flat();
}
