// Changes the status of many comments at once, reversibly. The cost is proportional to their number.
import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { yieldToEventLoop } from '@/db/engine/batches';
import { idList, only, subtreeOf } from '../sql-parts';
import { touchPost } from '../posts/versions';
import type { CommentStatus } from '@/db/vocabulary';

export const ROWS_PER_UPDATE = 10_000;
const MAX_ID = 2 ** 31 - 1;

/** Comments that meet all the given conditions. */
export interface Selection {
  ids?: number[];
  subtreeOf?: number;
  authorId?: number;
  postId?: number;
  /** The log entry that set their current status. */
  entryId?: number;
  statuses?: CommentStatus[];
  removedBefore?: number;
}

/** The columns that a selection may test. */
const TESTED = ['author_id', 'post_id', 'entry_id', 'status', 'removed_at', 'erased_at'];

/** A query for a superset of the selected ids. */
function candidates({ ids, subtreeOf: rootId, entryId }: Selection): SQL | undefined {
  if (rootId) return subtreeOf([rootId]);
  return entryId && !ids ? sql`select comment_id as id from log_items where entry_id = ${entryId}` : undefined;
}

function conditionsOf({ ids, authorId, postId, entryId, statuses, removedBefore }: Selection): SQL[] {
  return [
    ids && sql`comments.id in (${idList(ids)})`,
    authorId && sql`comments.author_id = ${authorId}`,
    postId && sql`comments.post_id = ${postId}`,
    entryId && sql`comments.entry_id = ${entryId}`,
    statuses && sql`comments.status in ${statuses}`,
    removedBefore && sql`comments.removed_at is not null and comments.removed_at < ${removedBefore}`,
  ].filter((condition) => typeof condition === 'object');
}

/** An erased comment is never selected. */
function allOf(conditions: SQL[]): SQL {
  return sql.join([...conditions, sql`comments.erased_at is null`], sql` and `);
}

/** A condition on the table `comments`. */
export function selected(selection: Selection): SQL {
  const [conditions, source] = [conditionsOf(selection), candidates(selection)];
  if (!source && conditions.length === 0) throw new Error('An empty selection would take every comment');
  const all = allOf(conditions);
  if (!source) return all;
  // Written so that the planner cannot start from the conditions. Otherwise, when it expects only one deleted comment,
  // it starts there and rescans all the candidates for each match.
  return sql`comments.id in (
    select id from (${source}) candidate where (select ${all} from comments where comments.id = candidate.id))`;
}

interface StatusChange {
  count: number;
  /** The ids of members' comments that became visible for the first time. */
  arrived: number[];
}

/**
 * Sets the selected comments' status, and logs their previous state under `entryId`. With `earlier`, each gets the
 * status that it had before the selection's `entryId`.
 */
export async function changeStatus(
  tx: Tx,
  entryId: number,
  selection: Selection,
  to: CommentStatus | 'earlier',
): Promise<StatusChange> {
  const { subtreeOf: rootId, ...others } = selection;
  const source = rootId
    ? sql`(${subtreeOf([rootId], TESTED)}) comments where ${allOf(conditionsOf(others))}`
    : sql`comments where ${selected(selection)}`;
  // On a large subtree each statement takes a noticeable time, so other requests run between them.
  await yieldToEventLoop();
  await tx.run(sql`
    insert into log_items (entry_id, comment_id, status_before, entry_before, removed_at_before)
    select ${entryId}, id, status, entry_id, removed_at from ${source}`);
  const earlier = sql`case when item.comment_id in (
    select comment_id from log_items where entry_id = ${selection.entryId ?? 0} and status_before = 'pending'
  ) then 'pending' else 'visible' end`;
  // One log entry may be written in several batches, each with its own ids.
  const inStep = selection.ids ? sql`item.comment_id in (${idList(selection.ids)})` : sql`true`;
  return apply(tx, entryId, inStep, {
    status: to === 'earlier' ? earlier : sql`cast(${to} as text)`,
    entryId: sql`item.entry_id`,
    removedAt: sql`${to === 'deleted' || to === 'spam' ? Date.now() : null}`,
  });
}

/**
 * Restores the previous status of an entry's comments, unless an edit or a later entry has changed them. The count
 * excludes comments whose status stays the same.
 */
export async function revertStatus(tx: Tx, entry: { id: number; createdAt: number }): Promise<StatusChange> {
  const isUntouched = sql`comments.entry_id = ${entry.id} and comments.erased_at is null
    and coalesce(comments.edited_at, 0) <= ${entry.createdAt}`;
  const unchanged = (await skipUndoneEntries(tx, entry.id)) ? await countUnchanged(tx, entry.id, isUntouched) : 0;
  const { count, arrived } = await apply(tx, entry.id, isUntouched, {
    status: sql`item.status_before`,
    entryId: sql`item.entry_before`,
    removedAt: sql`item.removed_at_before`,
  });
  return { count: count - unchanged, arrived };
}

/**
 * An item's previous status may have been set by an entry that has since been undone. Replaces such a status with the
 * one from before that entry, and returns whether there were any.
 */
async function skipUndoneEntries(tx: Tx, entryId: number): Promise<boolean> {
  const changed = await tx.run(sql`
    update log_items set (status_before, entry_before, removed_at_before) = (
      select status_before, entry_before, removed_at_before from log_items earlier
      where earlier.entry_id = log_items.entry_before and earlier.comment_id = log_items.comment_id)
    where entry_id = ${entryId} and entry_before is not null and exists (
      select 1 from log_items earlier join log_entries on log_entries.id = earlier.entry_id
      where earlier.entry_id = log_items.entry_before and earlier.comment_id = log_items.comment_id
        and earlier.entry_id < ${entryId} and undone_at is not null)`);
  if (changed > 0) await skipUndoneEntries(tx, entryId);
  return changed > 0;
}

async function countUnchanged(db: Db, entryId: number, which: SQL): Promise<number> {
  const rows = await db.values<[number]>(sql`
    select count(*) from log_items item cross join comments
    where item.entry_id = ${entryId} and comments.id = item.comment_id and item.status_before = comments.status and ${which}`);
  return only(rows)[0];
}

type PostChange = Record<'postId' | 'total' | 'arrivals' | 'countChange' | 'activeAt', number>;

/** Updates the comments of the entry's items that match `which`. */
async function apply(
  tx: Tx,
  entryId: number,
  which: SQL,
  to: { status: SQL; entryId: SQL; removedAt: SQL },
): Promise<StatusChange> {
  const joined = sql`comments.id = item.comment_id and item.entry_id = ${entryId} and ${which}`;
  const items = sql`log_items item cross join comments where ${joined}`;
  const shown = sql`${to.status} = 'visible'`;

  await yieldToEventLoop();
  const arrives = sql`arrival is null and author_id is not null and ${shown}`;
  const posts = await tx.rows<PostChange>(sql`
    select post_id as "postId", count(*) as total, count(*) filter (where ${arrives}) as arrivals,
      count(*) filter (where ${shown}) - count(*) filter (where status = 'visible') as "countChange",
      coalesce(max(created_at) filter (where ${shown}), 0) as "activeAt"
    from ${items} group by post_id order by post_id`);
  const hasArrivals = posts.some(({ arrivals }) => arrivals > 0);
  const arrived = hasArrivals ? await tx.values<[number]>(sql`select comments.id from ${items} and ${arrives}`) : [];
  const versions: number[] = [];
  for (const { postId, ...change } of posts) versions.push(await touchPost(tx, postId, change));

  const version =
    versions.length === 1 ? idList(versions) : sql`(select version from posts where posts.id = comments.post_id)`;
  const isLarge = posts.reduce((sum, { total }) => sum + total, 0) > ROWS_PER_UPDATE;
  let count = 0;
  for (const inBatch of isLarge ? await idRangesOf(tx, entryId) : [sql`true`]) {
    await yieldToEventLoop();
    count += await tx.run(sql`
      update comments
      set status = ${to.status}, entry_id = ${to.entryId}, removed_at = ${to.removedAt}, version = ${version},
        arrival = coalesce(arrival, case when ${shown} then ${version} end),
        returned_version = case when ${shown} and arrival is not null then ${version} else returned_version end
      from log_items item where ${joined} and ${inBatch}`);
  }
  if (isLarge) await yieldToEventLoop();
  return { count, arrived: arrived.flat() };
}

/** Conditions that divide an entry's items into ranges of ids. */
async function idRangesOf(db: Db, entryId: number): Promise<SQL[]> {
  const batches: SQL[] = [];
  let after = 0;
  for (;;) {
    const [row] = await db.values<[number]>(sql`
      select comment_id from log_items where entry_id = ${entryId} and comment_id > ${after}
      order by comment_id limit 1 offset ${ROWS_PER_UPDATE - 1}`);
    const range = sql`between ${after + 1} and ${row?.[0] ?? MAX_ID}`;
    // PostgreSQL does not carry a range from one side of a join to the other.
    batches.push(sql`item.comment_id ${range} and comments.id ${range}`);
    if (!row) return batches;
    after = row[0];
  }
}

export async function authorsOfEntry(db: Db, entryId: number): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select distinct author_id from log_items item cross join comments
    where item.entry_id = ${entryId} and comments.id = item.comment_id and author_id is not null`);
  return rows.flat();
}

/** The lowest ids of the comments that an entry changed. */
export async function firstItems(db: Db, entryId: number, limit: number): Promise<number[]> {
  const query = sql`select comment_id from log_items where entry_id = ${entryId} order by comment_id limit ${limit}`;
  return (await db.values<[number]>(query)).flat();
}

export async function countItems(db: Db, entryId: number): Promise<{ total: number; erased: number }> {
  const rows = await db.rows<{ total: number; erased: number }>(sql`
    select count(*) as total, count(erased_at) as erased from log_items item cross join comments
    where item.entry_id = ${entryId} and comments.id = item.comment_id`);
  return only(rows);
}

/** The ids of the posts that currently contain the entry's comments or `otherCommentIds`. */
export async function postIdsOfEntry(db: Db, entryId: number, otherCommentIds: number[]): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select distinct post_id from log_items item cross join comments
    where item.entry_id = ${entryId} and comments.id = item.comment_id
    union select post_id from comments where id in (${idList(otherCommentIds)})`);
  return rows.flat();
}
