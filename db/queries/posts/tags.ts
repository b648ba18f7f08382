import { eq, inArray, or, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { postTags, tagAliases } from '@/db/schema';
import { idList, type Slice } from '../sql-parts';
import { isListed } from '../visibility';
import { touchPost, touchSite } from './versions';
import type { RenamedTag } from '@/db/vocabulary';

/** Sorted here, because engines collate text differently. */
export async function tagsOfPost(db: Db, postId: number): Promise<string[]> {
  return (await db.values<[string]>(sql`select tag from post_tags where post_id = ${postId}`)).flat().sort();
}

export async function setPostTags(tx: Tx, postId: number, tags: string[]): Promise<void> {
  await tx.delete(postTags).where(eq(postTags.postId, postId));
  if (tags.length > 0) await tx.insert(postTags).values(tags.map((tag) => ({ postId, tag })));
  await touchPost(tx, postId);
}

/** Replaces each alias with its tag. The result is sorted and has no duplicates. */
export async function resolveAliases(db: Db, names: string[]): Promise<string[]> {
  const rows = names.length > 0 ? await db.select().from(tagAliases).where(inArray(tagAliases.alias, names)) : [];
  return [...new Set(names.map((name) => rows.find(({ alias }) => alias === name)?.tag ?? name))].sort();
}

export interface TagCount {
  name: string;
  postCount: number;
}

const ON_LISTED_POST = isListed(sql`post_id`);

/** The tags of listed posts, the most used first. It scans all of `post_tags`. */
export function listTags(db: Pick<Db, 'rows'>, { limit, offset }: Slice): Promise<TagCount[]> {
  return db.rows(sql`
    select tag as name, count(*) as "postCount" from post_tags where ${ON_LISTED_POST}
    group by tag order by 2 desc, min(post_id), tag limit ${limit} offset ${offset}`);
}

/** Whether a listed post has this tag or, if `tag` is omitted, any tag. */
export async function hasListedTag(db: Db, tag?: string): Promise<boolean> {
  const condition = tag === undefined ? sql`true` : sql`tag = ${tag}`;
  return (await db.values(sql`select 1 from post_tags where ${condition} and ${ON_LISTED_POST} limit 1`)).length > 0;
}

async function postIdsTagged(db: Db, tag: string | null): Promise<number[]> {
  return (await db.values<[number]>(sql`select post_id from post_tags where tag = ${tag} order by 1`)).flat();
}

async function addTag(tx: Tx, tag: string, postIds: number[]): Promise<void> {
  await tx.run(sql`
    insert into post_tags (post_id, tag) select id, cast(${tag} as text) from posts
    where id in (${idList(postIds)}) and erased_at is null on conflict do nothing`);
}

/** Renames a tag on every post, or removes it if `to` is null. Returns what `revertRename` needs. */
export async function renameTag(tx: Tx, from: string, to: string | null): Promise<RenamedTag> {
  const [postIds, others] = [await postIdsTagged(tx, from), new Set(await postIdsTagged(tx, to))];
  const aliases = await tx
    .delete(tagAliases)
    .where(or(eq(tagAliases.tag, from), to === null ? undefined : eq(tagAliases.alias, to)))
    .returning();
  await tx.delete(postTags).where(eq(postTags.tag, from));
  if (to !== null) {
    await addTag(tx, to, postIds);
    const earlierNames = [from, ...aliases.map(({ alias }) => alias)].filter((alias) => alias !== to);
    await tx.insert(tagAliases).values(earlierNames.map((alias) => ({ alias, tag: to })));
  }
  await touchSite(tx);
  return { from, to, postIds, hadBoth: postIds.filter((id) => others.has(id)), aliases };
}

/** A post that has lost the new tag since does not get the old one back. */
export async function revertRename(tx: Tx, { from, to, postIds, hadBoth, aliases }: RenamedTag): Promise<void> {
  const [stillTagged, hadBothTags] = [new Set(await postIdsTagged(tx, to)), new Set(hadBoth)];
  const ids = to === null ? postIds : postIds.filter((id) => stillTagged.has(id));
  await addTag(tx, from, ids);
  const gained = idList(ids.filter((id) => !hadBothTags.has(id)));
  await tx.run(sql`delete from post_tags where tag = ${to} and post_id in (${gained})`);
  await tx.delete(tagAliases).where(inArray(tagAliases.alias, [from, ...aliases.map(({ alias }) => alias)]));
  for (const row of aliases) {
    if ((await postIdsTagged(tx, row.alias)).length > 0) continue;
    const [tag = row.tag] = await resolveAliases(tx, [row.tag]);
    await tx.insert(tagAliases).values({ alias: row.alias, tag });
  }
  await touchSite(tx);
}
