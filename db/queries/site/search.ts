import { sql, type SQL } from 'drizzle-orm';
import type { Byline } from '../byline';
import { engine } from '@/db/engine/connection';
import type { Db, SearchIndex, Term } from '@/db/engine/engine';
import { ROLE_SUSPENDED_UNTIL } from '../roles';
import { idList, type Slice } from '../sql-parts';
import { IS_LISTED, isCommentPublic, isListed, shownTitle } from '../visibility';

/** Only the newest matches are ranked, so that a very common word costs no more than this. */
const MAX_RANKED = 10_000;
/** This must exceed the first chunk that lib/search/snippet.ts scans. */
const START_LENGTH = 4_000;

export interface Hit extends Byline {
  postId: number;
  /** Null when the post itself matches. */
  commentId: number | null;
  title: string;
  createdAt: number;
  /** The start of the HTML. Most comments fit whole. */
  htmlStart: string;
  /** The size of the complete HTML. */
  bytes: number;
}

/** `key` matches an account's name key. Guests and imported authors have none, and are matched by `spellings`. */
export interface AuthorQuery {
  key: string;
  spellings: string[];
}

/** A query for the ids of the author's texts. Each half of the union can use an index, which an `or` could not. */
function writtenBy(table: SQL, { key, spellings }: AuthorQuery): SQL {
  const names = spellings.map((name) => sql`lower(${name})`);
  const lowered = sql.join(names, sql`, `);
  return sql`
    select id from ${table} where author_id is not null
      and author_id in (select id from members where name_key = ${key} or kind = 'guest' and lower(name) in (${lowered}))
    union all select id from ${table} where author_id is null and lower(author_name) in (${lowered})`;
}

/** The texts that match every one of `terms`, but not every one of `except`, and are not `known`. */
interface Tier {
  terms: Term[];
  except?: Term[];
  known?: Hit[];
}

/**
 * A query for the newest matches and their ranks. Without terms, all of the author's texts match, ranked newest first.
 */
function newest(index: SearchIndex, { terms, except, known = [] }: Tier, author?: AuthorQuery): SQL {
  const table = sql.raw(index);
  if (author && terms.length === 0) {
    return sql`select id, -created_at as rank from ${table} where id in (${writtenBy(table, author)}) order by 2 limit ${MAX_RANKED}`;
  }
  // Adding 0 keeps the planner from running the search once for each of those ids.
  const byAuthor = author ? sql`hit.id + 0 in (${writtenBy(table, author)})` : sql`true`;
  const ids =
    index === 'posts'
      ? known.filter(({ commentId }) => commentId === null).map(({ postId }) => postId)
      : known.flatMap(({ commentId }) => commentId ?? []);
  const isNew = ids.length > 0 ? sql`hit.id not in (${idList(ids)})` : sql`true`;
  return sql`select id, rank from (${engine().search.matches(index, terms, except)}) hit
    where ${byAuthor} and ${isNew} order by id desc limit ${MAX_RANKED}`;
}

/**
 * Returns exact matches first, then matches of other word forms. Within each tier, posts come before comments, and each
 * are ordered by rank. The second tier is searched only if the first does not fill the slice.
 */
export async function searchSite(terms: Term[], slice: Slice, author?: AuthorQuery): Promise<Hit[]> {
  const exact = terms.map((term) => ({ ...term, others: [] }));
  const hits = await searchTiers([{ terms: exact }], slice, author);
  if (hits.length === slice.limit || terms.every(({ others }) => others.length === 0)) return hits;
  if (slice.offset > 0) return searchTiers([{ terms: exact }, { terms, except: exact }], slice, author);
  // All exact matches are in `hits`, and excluding them by id saves reading their texts again.
  const others = await searchTiers([{ terms, known: hits }], { limit: slice.limit - hits.length, offset: 0 }, author);
  return [...hits, ...others];
}

function searchTiers(tiers: Tier[], slice: Slice, author?: AuthorQuery): Promise<Hit[]> {
  // Subqueries are used instead of joins, with which a planner without statistics may repeat the search for every
  // comment.
  const found = tiers.map((tier, index) => {
    const place = sql.raw(String(index));
    return sql`
      select ${place} as tier, 0 as kind, hit.rank, hit.id as post_id, cast(null as integer) as comment_id
      from (${newest('posts', tier, author)}) hit
      where ${isListed(sql`hit.id`)}
      union all
      select ${place}, 1, hit.rank, (select post_id from comments where id = hit.id), hit.id
      from (${newest('comments', tier, author)}) hit
      where ${isCommentPublic(sql`hit.id`)}`;
  });
  return engine().background.rows(sql`
    with found as materialized (
      ${sql.join(found, sql` union all `)}
      order by 1, 2, 3, 4, 5 limit ${slice.limit} offset ${slice.offset}
    )
    select posts.id as "postId", c.id as "commentId", ${shownTitle()} as title,
      coalesce(m.name, case when c.id is null then posts.author_name else c.author_name end) as author,
      m.id as "authorId", m.kind as "authorKind", m.role as "authorRole", m.avatar as "authorAvatar",
      ${sql.raw(ROLE_SUSPENDED_UNTIL)} as "authorSuspendedUntil",
      coalesce(c.created_at, posts.created_at) as "createdAt",
      case when c.id is null then substr(posts.html, 1, ${START_LENGTH}) else substr(c.html, 1, ${START_LENGTH}) end as "htmlStart",
      coalesce(octet_length(c.html), octet_length(posts.html)) as bytes
    from found left join posts on posts.id = found.post_id left join comments c on c.id = found.comment_id
      left join members m on m.id = case when c.id is null then posts.author_id else c.author_id end
    order by found.tier, found.kind, found.rank, found.post_id, found.comment_id`);
}

/** Reads a hit's complete HTML, unless the text was hidden after the search found it. */
export async function readHtmlOf(db: Db, { postId, commentId }: Hit): Promise<string | undefined> {
  const [row] = await db.values<[string]>(
    commentId === null
      ? sql`select html from posts where id = ${postId} and ${IS_LISTED}`
      : sql`select html from comments where id = ${commentId} and ${isCommentPublic(sql`${commentId}`)}`,
  );
  return row?.[0];
}
