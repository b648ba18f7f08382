// The queries behind `thicket check`. Each is one statement, so it sees a consistent snapshot while the site runs.
import { sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { imports } from '@/db/schema';
import { commentsByOthers, only } from '../sql-parts';
import { touchPost } from '../posts/versions';
import type { IdRange } from '@/db/vocabulary';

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

/** Comments that are in a cycle of parents, or descend from one. */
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

/** Guests and host accounts with something that only members may have, such as a role or a password. */
export function findWrongAccounts(db: Db): Promise<{ id: number; kind: string }[]> {
  return db.rows(sql`
    select id, kind from members
    where kind <> 'member' and (role <> 'member' or email is not null or password_hash is not null
      or kind = 'guest' and (name_key is not null or exists (select 1 from votes where member_id = members.id)
        or exists (select 1 from posts where author_id = members.id)))`);
}

/** Accounts that have a second factor but may not, or have recovery codes but no second factor. */
export async function findWrongFactors(db: Db): Promise<number[]> {
  const holders = sql`select member_id from authenticators union select member_id from passkeys`;
  const rows = await db.values<[number]>(sql`
    select id from members where id in (${holders}) and (kind <> 'member' or deleted_at is not null)
    union select member_id from recovery_codes where member_id not in (${holders})`);
  return rows.flat();
}

/** The entry ids of log items that refer to a missing entry or comment. */
export async function findStrayLogItems(db: Db): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select distinct entry_id from log_items item
    where not exists (select 1 from log_entries where id = item.entry_id)
      or not exists (select 1 from comments where id = item.comment_id)`);
  return rows.flat();
}

/** Texts that show an image but have no row in `image_uses`, and erased texts that still have one. */
export function findWrongImageUses(db: Db): Promise<{ kind: string; id: number; erasedAt: number | null }[]> {
  const inTable = (kind: string): SQL => {
    const [table, column] = [sql.raw(`${kind}s`), sql.raw(`${kind}_id`)];
    const hasUse = sql`exists (select 1 from image_uses where ${column} = ${table}.id)`;
    return sql`select cast(${kind} as text) as kind, id, erased_at as "erasedAt" from ${table}
      where case when erased_at is null then referents is not null and html like '%<img %' and not ${hasUse}
        else ${hasUse} end`;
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

/** Tags that are stored under an alias, or on an erased post. */
export function findWrongTags(db: Db): Promise<{ postId: number; tag: string }[]> {
  return db.rows(sql`
    select post_id as "postId", tag from post_tags
    where tag in (select alias from tag_aliases) or (select erased_at from posts where id = post_id) is not null`);
}

export function findWrongCounts(db: Db): Promise<{ id: number; stored: number; actual: number }[]> {
  return db.rows(sql`
    select * from (
      select id, comment_count as stored,
        (select count(*) from comments where post_id = posts.id and status = 'visible') as actual
      from posts
    ) counted where stored <> actual`);
}

type WrongScore = Record<'id' | 'postId' | 'ups' | 'downs' | 'actualUps' | 'actualDowns', number>;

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

/** Imports that list a post or a comment that does not exist. An undo would delete whichever row gets that id later. */
export async function findWrongImports(db: Db): Promise<number[]> {
  // Read the imports before the ids, because a running import adds rows and lists them in one transaction.
  const listed = await db.select().from(imports);
  const lastIds = sql`select (select coalesce(max(id), 0) from posts), (select coalesce(max(id), 0) from comments)`;
  const [lastPost, lastComment] = only(await db.values<[number, number]>(lastIds));
  const exceeds = (ranges: IdRange[], lastId: number): boolean => ranges.some(([, id]) => id > lastId);
  return listed
    .filter((row) => exceeds(row.postIds, lastPost) || exceeds(row.commentIds, lastComment))
    .map(({ id }) => id);
}
