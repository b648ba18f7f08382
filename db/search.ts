import { sql, type SQL } from 'drizzle-orm';
import { engine } from './connection';
import type { Db, Phrases, SearchIndex } from './engine';
import { IS_LISTED, shownTitle, type Slice } from './sql-parts';
import type { AccountKind } from './vocabulary';

/** Only the newest matches are ranked, so that a very common word costs no more than this. */
const MOST_RANKED = 10_000;
/** Longer than the first chunk of text that is searched for a snippet. */
const START_LENGTH = 4_000;

export interface Hit {
  postId: number;
  /** Null when the post itself matches. */
  commentId: number | null;
  title: string;
  author: string | null;
  authorKind: AccountKind | null;
  createdAt: number;
  /** The beginning of its HTML, which for most comments is all of it. */
  htmlStart: string;
  /** The size of all its HTML. */
  bytes: number;
}

function newest(index: SearchIndex, phrases: Phrases): SQL {
  return sql`select id, rank from (${engine().search.matches(index, phrases)}) hit order by id desc limit ${MOST_RANKED}`;
}

/** Published posts first, then visible comments, each from the best match down. */
export function searchSite(phrases: Phrases, slice: Slice): Promise<Hit[]> {
  // Each hit looks up its own rows. With joins, a planner that has no statistics yet may search again for every
  // comment.
  return engine().background.rows(sql`
    with found as materialized (
      select 0 as kind, hit.rank, hit.id as post_id, null as comment_id from (${newest('posts', phrases)}) hit
      where (select ${IS_LISTED} from posts where posts.id = hit.id)
      union all
      select 1, hit.rank, (select post_id from comments where id = hit.id), hit.id
      from (${newest('comments', phrases)}) hit
      where (select c.status = 'visible' and (select status from posts where id = c.post_id) = 'published'
        from comments c where c.id = hit.id)
      order by 1, 2, 3, 4 limit ${slice.limit} offset ${slice.offset}
    )
    select posts.id as "postId", c.id as "commentId", ${shownTitle()} as title,
      coalesce(m.name, case when c.id is null then posts.author_name else c.author_name end) as author,
      m.kind as "authorKind",
      coalesce(c.created_at, posts.created_at) as "createdAt",
      case when c.id is null then substr(posts.html, 1, ${START_LENGTH}) else substr(c.html, 1, ${START_LENGTH}) end as "htmlStart",
      coalesce(octet_length(c.html), octet_length(posts.html)) as bytes
    from found left join posts on posts.id = found.post_id left join comments c on c.id = found.comment_id
      left join members m on m.id = case when c.id is null then posts.author_id else c.author_id end
    order by found.kind, found.rank, found.post_id, found.comment_id`);
}

/** All of a hit's HTML, unless it has been hidden since it was found. */
export async function readHtmlOf(db: Db, { postId, commentId }: Hit): Promise<string | undefined> {
  const [row] = await db.values<[string]>(
    commentId === null
      ? sql`select html from posts where id = ${postId} and ${IS_LISTED}`
      : sql`select html from comments where id = ${commentId} and status = 'visible'`,
  );
  return row?.[0];
}
