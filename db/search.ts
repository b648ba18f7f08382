import { sql, type SQL } from 'drizzle-orm';
import type { Byline } from './byline';
import { engine } from './connection';
import type { Db, Phrases, SearchIndex } from './engine';
import { IS_LISTED, shownTitle, type Slice } from './sql-parts';

/** Only the newest matches are ranked, so that a very common word costs no more than this. */
const MOST_RANKED = 10_000;
/** Longer than the first chunk of text that is searched for a snippet. */
const START_LENGTH = 4_000;

export interface Hit extends Byline {
  postId: number;
  /** Null when the post itself matches. */
  commentId: number | null;
  title: string;
  createdAt: number;
  /** The beginning of its HTML, which for most comments is all of it. */
  htmlStart: string;
  /** The size of all its HTML. */
  bytes: number;
}

/** Accounts by the key of their name. Guests and imported authors have no key, and are found by these spellings. */
export interface AuthorQuery {
  key: string;
  spellings: string[];
}

/** A query for the ids of what the author wrote. Each half can use an index, which one condition with `or` could not. */
function writtenBy(table: SQL, { key, spellings }: AuthorQuery): SQL {
  const lowered = sql.join(
    spellings.map((name) => sql`lower(${name})`),
    sql`, `,
  );
  return sql`
    select id from ${table} where author_id is not null
      and author_id in (select id from members where name_key = ${key} or kind = 'guest' and lower(name) in (${lowered}))
    union all select id from ${table} where author_id is null and lower(author_name) in (${lowered})`;
}

/** Without phrases, all that the author wrote matches, and the later ranks higher. */
function newest(index: SearchIndex, phrases: Phrases, author?: AuthorQuery): SQL {
  const table = sql.raw(index);
  if (author && phrases.length === 0) {
    return sql`select id, -created_at as rank from ${table} where id in (${writtenBy(table, author)}) order by 2 limit ${MOST_RANKED}`;
  }
  // Adding 0 keeps the planner from running the search once for each of those ids.
  const byAuthor = author ? sql`where hit.id + 0 in (${writtenBy(table, author)})` : sql``;
  return sql`select id, rank from (${engine().search.matches(index, phrases)}) hit ${byAuthor} order by id desc limit ${MOST_RANKED}`;
}

/** Published posts first, then visible comments, each from the best match down. */
export function searchSite(phrases: Phrases, slice: Slice, author?: AuthorQuery): Promise<Hit[]> {
  // Each hit looks up its own rows. With joins, a planner that has no statistics yet may search again for every
  // comment.
  return engine().background.rows(sql`
    with found as materialized (
      select 0 as kind, hit.rank, hit.id as post_id, null as comment_id from (${newest('posts', phrases, author)}) hit
      where (select ${IS_LISTED} from posts where posts.id = hit.id)
      union all
      select 1, hit.rank, (select post_id from comments where id = hit.id), hit.id
      from (${newest('comments', phrases, author)}) hit
      where (select c.status = 'visible' and (select status from posts where id = c.post_id) = 'published'
        from comments c where c.id = hit.id)
      order by 1, 2, 3, 4 limit ${slice.limit} offset ${slice.offset}
    )
    select posts.id as "postId", c.id as "commentId", ${shownTitle()} as title,
      coalesce(m.name, case when c.id is null then posts.author_name else c.author_name end) as author,
      m.id as "authorId", m.kind as "authorKind", m.role as "authorRole", m.avatar as "authorAvatar",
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
