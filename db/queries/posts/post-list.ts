import { and, eq, sql } from 'drizzle-orm';
import { selectByline, type Byline } from '../byline';
import type { Db } from '@/db/engine/engine';
import { only, unindexed, type Slice } from '../sql-parts';
import { canReadComment, IS_LISTED } from '../visibility';
import { posts } from '@/db/schema';
import type { PostStatus } from '@/db/vocabulary';
import type { PostRow } from './posts';
import { engine } from '@/db/engine/connection';

const ORDERS = { new: posts.createdAt, active: posts.activeAt, discussed: posts.commentCount };
export type PostOrder = keyof typeof ORDERS;

export interface ListedPost
  extends Byline, Pick<PostRow, 'id' | 'title' | 'createdAt' | 'editedAt' | 'activeAt' | 'commentCount'> {
  pinnedAt: number | null;
  /** Comma-separated, in no order. */
  tagList: string | null;
  /** The number of comments by others since the member's last visit. */
  newCount: number;
  /** The start of the HTML, which may be cut inside a tag. */
  htmlStart: string;
}

export interface PostFilter {
  status: PostStatus;
  authorId?: number;
  tag?: string;
  /** Only the pinned posts, or only the others. */
  pinned?: boolean;
  order?: PostOrder;
  /** The member whose new comments are counted, and the cap on that count. */
  memberId?: number;
  maxNew?: number;
}

export function listPosts(db: Pick<Db, 'rows'>, filter: PostFilter, slice: Slice): Promise<ListedPost[]> {
  const { status, authorId, tag, pinned, order = 'new', memberId = 0, maxNew = 0 } = filter;
  const hasStatus = status === 'published' ? IS_LISTED : eq(posts.status, status);
  const chosen = and(
    // The planner should start from the pins or the tag, not from the index of all posts.
    pinned || tag ? unindexed(hasStatus) : hasStatus,
    authorId ? eq(posts.authorId, authorId) : undefined,
    tag ? sql`posts.id in (select post_id from post_tags where tag = ${tag})` : undefined,
    pinned === undefined
      ? undefined
      : sql`posts.id ${sql.raw(pinned ? 'in' : 'not in')} (select post_id from post_pins)`,
  );
  const latestFirst = sql`${ORDERS[order]} desc, posts.id desc`;
  return db.rows(sql`
    select posts.id, title, posts.created_at as "createdAt", edited_at as "editedAt", active_at as "activeAt",
      comment_count as "commentCount", ${selectByline('posts')},
      (select pinned_at from post_pins where post_id = posts.id) as "pinnedAt",
      (select string_agg(tag, ',') from post_tags where post_id = posts.id) as "tagList",
      substr(html, 1, 2000) as "htmlStart",
      (select count(*) from (
        select 1 from visits v join comments c on c.post_id = v.post_id and c.version > v.seen
        where v.member_id = ${memberId} and v.post_id = posts.id
          and c.arrival > v.seen and ${canReadComment({})} and coalesce(c.author_id, 0) <> v.member_id
        limit ${maxNew}) unread) as "newCount"
    from posts left join members m on m.id = posts.author_id
    where posts.id in (select id from posts where ${chosen} order by ${latestFirst} limit ${slice.limit} offset ${slice.offset})
    order by ${latestFirst}`);
}

export async function countListedPosts(db: Pick<Db, 'rows'>): Promise<number> {
  const [row] = await db.rows<{ total: number }>(sql`select count(*) as total from posts where ${IS_LISTED}`);
  return row?.total ?? 0;
}

/** Reads the listed posts in id order. It runs in the background, because it may scan every post. */
export async function readPostDates({ limit, offset }: Slice): Promise<[id: number, activeAt: number][]> {
  // One aggregated value is much faster to transfer than a row for each post.
  const rows = await engine().background.rows<{ pairs: string }>(sql`
    select coalesce(string_agg('[' || id || ',' || active_at || ']', ',' order by id), '') as pairs
    from (select id, active_at from posts where ${IS_LISTED} order by id limit ${limit} offset ${offset}) listed`);
  return JSON.parse(`[${only(rows).pairs}]`);
}
