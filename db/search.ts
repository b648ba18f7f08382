import { sql, type SQL } from 'drizzle-orm';
import { engine } from './connection';
import type { Db, Phrases, SearchIndex } from './engine';
import { IS_LISTED, shownTitle, type Slice } from './fragments';

/** Only the newest matches are ranked, so that a very common word costs no more than this. */
const MOST_RANKED = 10_000;

export interface Hit {
  postId: number;
  /** Null when the post itself matches. */
  commentId: number | null;
  title: string;
  author: string | null;
  createdAt: number;
  html: string;
}

function newest(index: SearchIndex, phrases: Phrases): SQL {
  return sql`select id, rank from (${engine().search.matches(index, phrases)}) hit order by id desc limit ${MOST_RANKED}`;
}

/** Published posts first, then visible comments, each from the best match down. */
export function searchSite(db: Db, phrases: Phrases, slice: Slice): Promise<Hit[]> {
  return db.rows(sql`
    with found as (
      select 0 as kind, hit.rank, posts.id as post_id, null as comment_id
      from (${newest('posts', phrases)}) hit cross join posts
      where posts.id = hit.id and ${IS_LISTED}
      union all
      select 1, hit.rank, p.id, c.id
      from (${newest('comments', phrases)}) hit cross join comments c cross join posts p
      where c.id = hit.id and p.id = c.post_id and c.status = 'visible' and p.status = 'published'
      order by 1, 2, 3, 4 limit ${slice.limit} offset ${slice.offset}
    )
    select posts.id as "postId", c.id as "commentId", ${shownTitle()} as title,
      coalesce(m.name, case when c.id is null then posts.author_name else c.author_name end) as author,
      coalesce(c.created_at, posts.created_at) as "createdAt", coalesce(c.html, posts.html) as html
    from found join posts on posts.id = found.post_id left join comments c on c.id = found.comment_id
      left join members m on m.id = case when c.id is null then posts.author_id else c.author_id end
    order by found.kind, found.rank, found.post_id, found.comment_id`);
}
