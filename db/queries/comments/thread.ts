// Reads a thread. Rows are fetched as arrays, because there can be very many.
import { sql, type SQL } from 'drizzle-orm';
import { bylineColumns, type Byline } from '../byline';
import { columns } from '../columns';
import { engine } from '@/db/engine/connection';
import type { Db, Term } from '@/db/engine/engine';
import { idList, JOINED_IDS, splitIds } from '../sql-parts';
import { IS_COMMENT_ACTIVE } from '../visibility';
import type { PostRow } from '../posts/posts';
import type { CommentRow } from './comments';

/** The fields needed to nest, sort and count a comment. */
export interface CommentNode extends Pick<CommentRow, 'id' | 'parentId' | 'status' | 'authorId' | 'createdAt'> {
  /** `ups` and `downs` include an imported score. */
  ups: number;
  downs: number;
  pinnedAt: number | null;
  lockedAt: number | null;
  /** The post's version when the comment first became visible. */
  arrival: number | null;
  /** The post's version when the comment last became visible or was restored. If it never was, when it last changed. */
  shownSince: number;
  /** The size of its source and HTML, or 0 if it has been removed. */
  bytes: number;
  /** The author's name on the site that it was imported from. */
  importedName: string | null;
  /** The `nameKey` of `importedName`, computed when a filter first needs it. */
  importedNameKey: string | null;
}

export interface ThreadComment extends CommentNode, Byline {
  html: string;
  editedAt: number | null;
  holdReason: string | null;
  /** `vote`, `savedAt` and `mutedId` are the reader's own. `mutedId` is the author's id, if the reader muted them. */
  vote: 1 | -1 | null;
  savedAt: number | null;
  mutedId: number | null;
}

export interface ThreadPost
  extends
    Byline,
    Pick<PostRow, 'id' | 'title' | 'html' | 'url' | 'urlKey' | 'createdAt' | 'editedAt' | 'commentCount'>,
    Pick<PostRow, 'status' | 'lockedAt' | 'heldAt' | 'holdReason' | 'textRemovedAt' | 'erasedAt'>,
    Pick<PostRow, 'version' | 'contentVersion' | 'rearrangedVersion'> {
  /** Incremented when a setting or a member's name changes. */
  siteVersion: number;
  pinnedAt: number | null;
  /** Comma-separated, in no order. */
  tagList: string | null;
}

// Both engines know a text's size in bytes without reading it.
const BYTES = `case when ${IS_COMMENT_ACTIVE} then octet_length(c.html) + octet_length(c.body) else 0 end`;

const NODE_COLUMNS = {
  id: 'c.id',
  parentId: 'c.parent_id',
  status: 'c.status',
  authorId: 'c.author_id',
  createdAt: 'c.created_at',
  ups: 'c.ups + case when c.base_score > 0 then c.base_score else 0 end',
  downs: 'c.downs - case when c.base_score < 0 then c.base_score else 0 end',
  pinnedAt: 'c.pinned_at',
  lockedAt: 'c.locked_at',
  arrival: 'c.arrival',
  shownSince: 'coalesce(c.returned_version, c.arrival, c.version)',
  bytes: BYTES,
  importedName: 'c.author_name',
  importedNameKey: 'cast(null as text)',
};

const TEXT_COLUMNS = {
  ...bylineColumns('c'),
  html: `case when ${IS_COMMENT_ACTIVE} then c.html else '' end`,
  editedAt: 'c.edited_at',
  holdReason: `case when c.status = 'pending' then c.hold_reason end`,
  vote: 'v.value',
  savedAt: 's.saved_at',
  mutedId: 'muted.muted_id',
};

const NODE = columns<CommentNode>(NODE_COLUMNS);
const COMMENT = columns<ThreadComment>({ ...NODE_COLUMNS, ...TEXT_COLUMNS });
const POST = columns<ThreadPost>({
  id: 'p.id',
  status: 'p.status',
  ...bylineColumns('p'),
  createdAt: 'p.created_at',
  editedAt: 'p.edited_at',
  lockedAt: 'p.locked_at',
  heldAt: 'p.held_at',
  holdReason: 'p.hold_reason',
  textRemovedAt: 'p.text_removed_at',
  erasedAt: 'p.erased_at',
  title: 'p.title',
  html: 'p.html',
  url: 'p.url',
  urlKey: 'p.url_key',
  pinnedAt: '(select pinned_at from post_pins where post_id = p.id)',
  tagList: `(select string_agg(tag, ',') from post_tags where post_id = p.id)`,
  commentCount: 'p.comment_count',
  version: 'p.version',
  contentVersion: 'p.content_version',
  rearrangedVersion: 'p.rearranged_version',
  siteVersion: `coalesce((select value from counters where name = 'site'), 0)`,
});

function commentsAsSeenBy(memberId: number | undefined): SQL {
  return sql`comments c left join members m on m.id = c.author_id
    left join votes v on v.member_id = ${memberId ?? 0} and v.comment_id = c.id
    left join saved_comments s on s.member_id = ${memberId ?? 0} and s.comment_id = c.id
    left join muted_members muted on muted.member_id = ${memberId ?? 0} and muted.muted_id = c.author_id`;
}

/**
 * Reads the post, its comments and their authors in one statement. `comments` is undefined if there are more than
 * `max`, or if their texts exceed `maxBytes`.
 */
export async function readThread(
  db: Db,
  postId: number,
  { memberId, max, maxBytes }: { memberId?: number; max: number; maxBytes: number },
): Promise<{ post: ThreadPost; comments?: ThreadComment[] } | undefined> {
  // - Each row has the columns of a comment, those of the post, and `fits`, which is set only in the post's row.
  // - The stored count is checked first, because counting even a few rows can mean reading a whole index.
  // - `fits` is tested twice. PostgreSQL skips the comments on the first test, and SQLite on the second.
  // - The last limit removes no rows. Without it PostgreSQL may expect a huge thread, and start parallel workers.
  const rows = await db.values<unknown[]>(sql`
    with size as (
      select case
        when (select comment_count from posts where id = ${postId}) > ${max} then 0
        when (select count(*) from (select 1 from comments where post_id = ${postId} limit ${max + 1}) s) > ${max} then 0
        when (select sum(${sql.raw(BYTES)}) from comments c where post_id = ${postId}) > ${maxBytes} then 0
        else 1 end as fits)
    select ${COMMENT.nulls}, ${POST.list}, (select fits from size)
    from posts p left join members m on m.id = p.author_id where p.id = ${postId}
    union all
    select *, ${POST.nulls}, null from (
      select ${COMMENT.list} from ${commentsAsSeenBy(memberId)}
      where (select fits from size) = 1 and c.post_id = (select cast(${postId} as integer) from size where fits = 1)
      limit ${max}) whole`);
  const postRow = rows.find((row) => row.at(-1) !== null);
  if (!postRow) return undefined;
  const post = POST.toObject(postRow.slice(COMMENT.count));
  if (postRow.at(-1) === 0) return { post };
  return { post, comments: rows.filter((row) => row !== postRow).map(COMMENT.toObject) };
}

/** The ids of a post's comments, whatever their status, in no order. */
export async function storedCommentIds(db: Db, postId: number): Promise<number[]> {
  return splitIds(await db.rows(sql`select ${JOINED_IDS} from comments where post_id = ${postId}`));
}

function among(postId: number, ids: number[]): SQL {
  // Adding 0 keeps the planner from scanning the whole post instead of looking the ids up.
  return sql`c.id in (${idList(ids)}) and c.post_id + 0 = ${postId}`;
}

/** Reads the comments without their text, skipping any that are not in the post. */
export async function readNodes(db: Db, postId: number, ids: number[]): Promise<CommentNode[]> {
  const rows = await db.values<unknown[]>(sql`select ${NODE.list} from comments c where ${among(postId, ids)}`);
  return rows.map(NODE.toObject);
}

/** The comments of a post that changed after the given version, without their text. */
export async function readChangedNodes(
  db: Db,
  postId: number,
  afterVersion: number,
  limit: number,
): Promise<CommentNode[]> {
  const rows = await db.values<unknown[]>(sql`
    select ${NODE.list} from comments c where c.post_id = ${postId} and c.version > ${afterVersion}
    order by c.version limit ${limit}`);
  return rows.map(NODE.toObject);
}

export async function countStoredComments(db: Db, postId: number): Promise<number> {
  const [row] = await db.values<[number]>(sql`select count(*) from comments where post_id = ${postId}`);
  return row?.[0] ?? 0;
}

/** Reads the comments, skipping any that are not in the post. */
export async function readComments(db: Db, postId: number, ids: number[], memberId?: number): Promise<ThreadComment[]> {
  const rows = await db.values<unknown[]>(
    sql`select ${COMMENT.list} from ${commentsAsSeenBy(memberId)} where ${among(postId, ids)}`,
  );
  return rows.map(COMMENT.toObject);
}

const FEW_VOTES = 200;

/** Returns the ids among `ids` that the member has voted on. */
export async function votedAmong(db: Db, memberId: number, ids: number[]): Promise<number[]> {
  if (ids.length === 0) return [];
  // Most members have few votes between these ids. Reading those is quicker than preparing a statement with every id.
  const between = await db.values<[number]>(sql`
    select comment_id from votes
    where member_id = ${memberId} and comment_id between ${Math.min(...ids)} and ${Math.max(...ids)} limit ${FEW_VOTES + 1}`);
  if (between.length <= FEW_VOTES) return between.flat().filter((id) => ids.includes(id));
  const query = sql`select comment_id from votes where member_id = ${memberId} and comment_id in (${idList(ids)})`;
  return (await db.values<[number]>(query)).flat();
}

export function readAuthorNames(
  db: Db,
  postId: number,
  ids: number[],
): Promise<Pick<ThreadComment, 'id' | 'status' | 'authorId' | 'author'>[]> {
  return db.rows(sql`
    select c.id, c.status, c.author_id as "authorId", coalesce(m.name, c.author_name) as author
    from comments c left join members m on m.id = c.author_id where ${among(postId, ids)}`);
}

export async function idsMatching(postId: number, terms: Term[]): Promise<number[]> {
  // The bounds let the search index skip the rest of the site.
  const query = sql`
    select ${JOINED_IDS} from (${engine().search.matches('comments', terms)}) hit
    where hit.id >= (select min(id + 0) from comments where post_id = ${postId})
      and hit.id <= (select max(id + 0) from comments where post_id = ${postId})
      and (select post_id from comments where id = hit.id) = ${postId}`;
  return splitIds(await engine().background.rows(query));
}

/** The comments that became visible or hidden after the given version, except those that were never visible. */
export function readPublicChanges(
  db: Db,
  postId: number,
  afterVersion: number,
  limit: number,
): Promise<Pick<CommentNode, 'id' | 'parentId' | 'status'>[]> {
  return db.rows(sql`
    select id, parent_id as "parentId", status from comments
    where post_id = ${postId} and version > ${afterVersion}
      and (status = 'visible' and (arrival > ${afterVersion} or returned_version > ${afterVersion})
        or status <> 'visible' and arrival is not null)
    order by version, id limit ${limit}`);
}

/** The comments that a member has saved in this post, and the members that they have muted. */
export async function readOwnMarks(
  db: Db,
  memberId: number,
  postId: number,
): Promise<Record<'savedIds' | 'mutedIds', Set<number>>> {
  const rows = await db.values<[isSaved: number, id: number]>(sql`
    select 1, comment_id from saved_comments
    where member_id = ${memberId} and (select post_id from comments where id = comment_id) = ${postId}
    union all select 0, muted_id from muted_members where member_id = ${memberId}`);
  const idsOf = (kind: number): Set<number> => new Set(rows.filter((row) => row[0] === kind).map(([, id]) => id));
  return { savedIds: idsOf(1), mutedIds: idsOf(0) };
}
