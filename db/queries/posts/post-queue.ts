// Queries for the posts in the moderation queue.
import { sql, type SQL } from 'drizzle-orm';
import { selectByline, type Byline } from '../byline';
import type { Db } from '@/db/engine/engine';
import { commentsByOthers, idList, only, unindexed, type Slice } from '../sql-parts';
import { IS_TEXT_ACTIVE } from '../visibility';
import type { PostRow } from './posts';

/** The comment that created an article's post, and gave it its title. Null for any other row of `posts`. */
const FIRST_COMMENT = sql`case when posts.url_key is not null and posts.import_key is null
  then (select min(id + 0) from comments where post_id = posts.id) end`;

/**
 * A held title is reviewed with the comment that created its post, and is queued separately only once that comment is
 * no longer pending.
 */
const WAITING = sql`posts.id in (
    select id from posts where held_at is not null
      and not exists (select 1 from comments where id = ${FIRST_COMMENT} and status = 'pending')
    union all select post_id from post_flags where settled_at is null
  ) and ${unindexed(IS_TEXT_ACTIVE)}`;

export interface WaitingPost
  extends Byline, Pick<PostRow, 'id' | 'title' | 'html' | 'url' | 'createdAt' | 'commentCount' | 'revision'> {
  /** Comma-separated, in no order. */
  tagList: string | null;
  /** Null unless it is held. */
  holdReason: string | null;
}

function listWhere(db: Db, condition: SQL, slice: Slice): Promise<WaitingPost[]> {
  return db.rows(sql`
    select posts.id, title, html, url, ${selectByline('posts')},
      posts.created_at as "createdAt", comment_count as "commentCount", revision,
      (select string_agg(tag, ',') from post_tags where post_id = posts.id) as "tagList",
      case when held_at is not null then hold_reason end as "holdReason"
    from posts left join members m on m.id = posts.author_id
    where posts.id in (select id from posts where ${condition} order by created_at, id limit ${slice.limit} offset ${slice.offset})
    order by posts.created_at, posts.id`);
}

/** Lists held and flagged posts, oldest first. */
export function listWaitingPosts(db: Db, slice: Slice): Promise<WaitingPost[]> {
  return listWhere(db, WAITING, slice);
}

export async function findPostForReview(db: Db, id: number): Promise<WaitingPost | undefined> {
  return (await listWhere(db, sql`id = ${id}`, { limit: 1, offset: 0 }))[0];
}

export async function countWaitingPosts(db: Db): Promise<{ total: number; held: number }> {
  return only(await db.rows(sql`select count(*) as total, count(held_at) as held from posts where ${WAITING}`));
}

/** Finds the pending comments among `commentIds` that created a post whose title is held. */
export function heldTitlesOf(db: Db, commentIds: number[]): Promise<[commentId: number, postId: number][]> {
  return db.values(sql`
    select c.id, posts.id from comments c cross join posts
    where c.id in (${idList(commentIds)}) and ${unindexed(sql`c.status = 'pending'`)} and posts.id = c.post_id
      and posts.held_at is not null and posts.text_removed_at is null and c.id = ${FIRST_COMMENT}`);
}

/** How many comments in these posts are not by the post's author, and have not been erased. */
export async function countCommentsByOthers(db: Db, postIds: number[]): Promise<number> {
  const inPost = commentsByOthers(sql`posts.id`, sql`posts.author_id`);
  const rows = await db.values<[number]>(
    sql`select (select count(*) from (${inPost}) others) from posts where id in (${idList(postIds)})`,
  );
  return rows.reduce((sum, [count]) => sum + count, 0);
}
