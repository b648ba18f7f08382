// The queries behind `thicket check`. Each is one statement, so it sees a consistent snapshot while the site runs.
import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { imports } from '@/db/schema';
import { commentsByOthers, only } from '../sql-parts';
import { touchPost } from '../posts/versions';

export function findOrphans(db: Db): Promise<{ id: number; parentId: number }[]> {
  return db.rows(sql`
    select c.id, c.parent_id as "parentId" from comments c
    where c.parent_id is not null and not exists (select 1 from comments parent where parent.id = c.parent_id)`);
}

export function findParentsInOtherPosts(db: Db): Promise<{ id: number; postId: number; parentPostId: number }[]> {
  return db.rows(sql`
    select c.id, c.post_id as "postId", parent.post_id as "parentPostId"
    from comments c join comments parent on parent.id = c.parent_id where parent.post_id <> c.post_id`);
}

/** Comments in a loop, or below one. */
export function findUnrooted(db: Db): Promise<[id: number, parentId: number][]> {
  return db.values(sql`
    with recursive rooted (id) as (
      select c.id from comments c where not exists (select 1 from comments parent where parent.id = c.parent_id)
      union all
      select reply.id from rooted join comments reply on reply.parent_id = rooted.id
    )
    select id, parent_id from comments where id in (select id from comments except select id from rooted)`);
}

/** Pending posts that are missing from the queue, or that hide other people's comments. */
export function findWrongHolds(db: Db): Promise<{ id: number; heldAt: number | null }[]> {
  return db.rows(sql`
    select id, held_at as "heldAt" from posts
    where status = 'pending' and (held_at is null or exists (${commentsByOthers(sql`posts.id`, sql`posts.author_id`)}))`);
}

/** Guests and host accounts that have what only a member may have. */
export function findWrongAccounts(db: Db): Promise<{ id: number; kind: string }[]> {
  return db.rows(sql`
    select id, kind from members
    where kind <> 'member' and (role <> 'member' or email is not null or password_hash is not null
      or kind = 'guest' and (name_key is not null or exists (select 1 from votes where member_id = members.id)
        or exists (select 1 from posts where author_id = members.id)))`);
}

/** Accounts that have a second factor and cannot use one, or recovery codes without one. */
export async function findWrongFactors(db: Db): Promise<number[]> {
  const holders = sql`select member_id from authenticators union select member_id from passkeys`;
  const rows = await db.values<[number]>(sql`
    select id from members where id in (${holders}) and (kind <> 'member' or deleted_at is not null)
    union select member_id from recovery_codes where member_id not in (${holders})`);
  return rows.flat();
}

/** The log entries that are missing and have items, or whose items name a missing comment. */
export async function findStrayLogItems(db: Db): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select distinct entry_id from log_items item
    where not exists (select 1 from log_entries where id = item.entry_id)
      or not exists (select 1 from comments where id = item.comment_id)`);
  return rows.flat();
}

/** Texts that show an image which they do not keep, and erased texts that still keep one. */
export function findWrongImageUses(db: Db): Promise<{ kind: string; id: number; erasedAt: number | null }[]> {
  const inTable = (kind: string): SQL => {
    const [table, column] = [sql.raw(`${kind}s`), sql.raw(`${kind}_id`)];
    const keepsImage = sql`exists (select 1 from image_uses where ${column} = ${table}.id)`;
    return sql`select cast(${kind} as text) as kind, id, erased_at as "erasedAt" from ${table}
      where case when erased_at is null then referents is not null and html like '%<img %' and not ${keepsImage}
        else ${keepsImage} end`;
  };
  return db.rows(sql`${inTable('post')} union all ${inTable('comment')}`);
}

/** Members whose avatar is missing, or is not public. */
export async function findLostAvatars(db: Db): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select id from members where avatar is not null and not exists (
      select 1 from images join image_uses on image_id = images.id
      where images.name = members.avatar and post_id is null and comment_id is null)`);
  return rows.flat();
}

/** Tags that their own page does not list: those under an earlier name, and those of erased posts. */
export function findWrongTags(db: Db): Promise<{ postId: number; tag: string }[]> {
  return db.rows(sql`
    select post_id as "postId", tag from post_tags
    where tag in (select alias from tag_aliases) or (select erased_at from posts where id = post_id) is not null`);
}

export interface WrongCount {
  id: number;
  stored: number;
  actual: number;
}

export function findWrongCounts(db: Db): Promise<WrongCount[]> {
  return db.rows(sql`
    select * from (
      select id, comment_count as stored,
        (select count(*) from comments where post_id = posts.id and status = 'visible') as actual
      from posts
    ) counted where stored <> actual`);
}

export interface WrongScore {
  id: number;
  postId: number;
  ups: number;
  downs: number;
  actualUps: number;
  actualDowns: number;
}

const votesOf = (value: number): SQL =>
  sql`(select count(*) from votes where comment_id = comments.id and value = ${value})`;

export function findWrongScores(db: Db): Promise<WrongScore[]> {
  return db.rows(sql`
    select * from (
      select id, post_id as "postId", ups, downs, ${votesOf(1)} as "actualUps", ${votesOf(-1)} as "actualDowns"
      from comments
    ) counted where ups <> "actualUps" or downs <> "actualDowns"`);
}

export async function repairCountsAndScores(tx: Tx): Promise<void> {
  for (const { id, stored, actual } of await findWrongCounts(tx)) {
    await touchPost(tx, id, { countChange: actual - stored });
  }
  for (const { id, postId, actualUps, actualDowns } of await findWrongScores(tx)) {
    const version = await touchPost(tx, postId);
    await tx.run(
      sql`update comments set ups = ${actualUps}, downs = ${actualDowns}, version = ${version} where id = ${id}`,
    );
  }
}

/** Imports that list a post or a comment which does not exist. An undo would take whatever gets that id later. */
export async function findWrongImports(db: Db): Promise<number[]> {
  // Read first, because an import that runs meanwhile adds its rows and lists them at once.
  const listed = await db.select().from(imports);
  const lastIds = sql`select (select coalesce(max(id), 0) from posts), (select coalesce(max(id), 0) from comments)`;
  const [lastPost, lastComment] = only(await db.values<[number, number]>(lastIds));
  return listed
    .filter(
      ({ postIds, commentIds }) =>
        postIds.some(([, id]) => id > lastPost) || commentIds.some(([, id]) => id > lastComment),
    )
    .map(({ id }) => id);
}
