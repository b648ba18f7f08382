// Reading a thread. Rows come as arrays, because there can be very many.
import { sql, type SQL } from 'drizzle-orm';
import { engine } from './connection';
import type { Db, Phrases } from './engine';
import { idList } from './fragments';
import type { CommentStatus, PostStatus } from './vocabulary';

/** What it takes to place, order and count a comment. */
export interface Bone {
  id: number;
  parentId: number | null;
  status: CommentStatus;
  authorId: number | null;
  createdAt: number;
  /** Both include an imported score. */
  ups: number;
  downs: number;
  pinnedAt: number | null;
  lockedAt: number | null;
  arrival: number | null;
}

export interface ThreadComment extends Bone {
  author: string | null;
  html: string;
  editedAt: number | null;
  /** The asking member's. */
  vote: 1 | -1 | null;
}

export interface ThreadPost {
  id: number;
  status: PostStatus;
  authorId: number | null;
  createdAt: number;
  lockedAt: number | null;
  author: string | null;
  html: string;
  editedAt: number | null;
  title: string;
  url: string | null;
  commentCount: number;
  version: number;
  contentVersion: number;
  rearrangedVersion: number;
  heldAt: number | null;
  textRemovedAt: number | null;
  erasedAt: number | null;
  urlKey: string | null;
}

const BONE = sql.raw(`c.id, c.parent_id, c.status, c.author_id, c.created_at,
  c.ups + case when c.base_score > 0 then c.base_score else 0 end,
  c.downs - case when c.base_score < 0 then c.base_score else 0 end,
  c.pinned_at, c.locked_at, c.arrival`);

const FLESH = sql.raw(`coalesce(m.name, c.author_name),
  case when c.status in ('visible', 'pending') then c.html else '' end, c.edited_at, v.value`);

function commentsAsSeenBy(memberId: number | undefined): SQL {
  return sql`comments c left join members m on m.id = c.author_id
    left join votes v on v.member_id = ${memberId ?? 0} and v.comment_id = c.id`;
}

function toBone(row: unknown[]): Bone {
  const [id, parentId, status, authorId, createdAt, ups, downs, pinnedAt, lockedAt, arrival] = row;
  return { id, parentId, status, authorId, createdAt, ups, downs, pinnedAt, lockedAt, arrival } as Bone;
}

function toComment(row: unknown[]): ThreadComment {
  const comment = toBone(row) as ThreadComment;
  [comment.author, comment.html, comment.editedAt, comment.vote] = row.slice(10) as [string, string, number, 1 | -1];
  return comment;
}

function toPost(row: unknown[]): ThreadPost {
  const { id, status, authorId, createdAt, lockedAt, author, html, editedAt } = toComment(row);
  const [title, url, commentCount, version, contentVersion, rearrangedVersion] = row.slice(14);
  const rest = { title, url, commentCount, version, contentVersion, rearrangedVersion };
  const [heldAt, textRemovedAt, erasedAt, urlKey] = row.slice(20);
  const state = { heldAt, textRemovedAt, erasedAt, urlKey };
  return { id, status, authorId, createdAt, lockedAt, author, html, editedAt, ...rest, ...state } as ThreadPost;
}

/**
 * One statement for the post, all its comments and their authors. When the post has more than `most` comments, it
 * comes alone, and `comments` is undefined.
 */
export async function readThread(
  db: Db,
  postId: number,
  { memberId, most }: { memberId?: number; most: number },
): Promise<{ post: ThreadPost; comments?: ThreadComment[] } | undefined> {
  const rows = await db.values<unknown[]>(sql`
    with size as (select count(*) as comments from (select 1 from comments where post_id = ${postId} limit ${most + 1}) s)
    select p.id, null, p.status, p.author_id, p.created_at, null, null, null, p.locked_at, null,
      coalesce(m.name, p.author_name), p.html, p.edited_at, null,
      p.title, p.url, p.comment_count, p.version, p.content_version, p.rearranged_version,
      p.held_at, p.text_removed_at, p.erased_at, p.url_key, (select comments from size)
    from posts p left join members m on m.id = p.author_id where p.id = ${postId}
    union all
    select ${BONE}, ${FLESH}, null, null, null, null, null, null, null, null, null, null, null
    from ${commentsAsSeenBy(memberId)}
    where c.post_id = (select cast(${postId} as integer) from size where comments <= ${most})`);
  const postRow = rows.find((row) => row.at(-1) !== null);
  if (!postRow) return undefined;
  const post = toPost(postRow);
  if (Number(postRow.at(-1)) > most) return { post };
  return { post, comments: rows.filter((row) => row !== postRow).map(toComment) };
}

/** The comments of a post that changed after the given version, without their text. */
export async function readBones(db: Db, postId: number, afterVersion = -1): Promise<Bone[]> {
  const rows = await db.values<unknown[]>(
    sql`select ${BONE} from comments c where c.post_id = ${postId} and c.version > ${afterVersion}`,
  );
  return rows.map(toBone);
}

export async function countStoredComments(db: Db, postId: number): Promise<number> {
  const [row] = await db.values<[number]>(sql`select count(*) from comments where post_id = ${postId}`);
  return row?.[0] ?? 0;
}

/** Those of the comments that are in the post. */
export async function readComments(db: Db, postId: number, ids: number[], memberId?: number): Promise<ThreadComment[]> {
  // Adding 0 keeps the planner from scanning the whole post instead of looking the ids up.
  const rows = await db.values<unknown[]>(sql`
    select ${BONE}, ${FLESH} from ${commentsAsSeenBy(memberId)}
    where c.id in (${idList(ids)}) and c.post_id + 0 = ${postId}`);
  return rows.map(toComment);
}

export async function idsMatching(db: Db, postId: number, phrases: Phrases): Promise<number[]> {
  // The bounds let the search index skip the rest of the site.
  const rows = await db.values<[number]>(sql`
    select hit.id from (${engine().search.matches('comments', phrases)}) hit
    where hit.id >= (select min(id + 0) from comments where post_id = ${postId})
      and hit.id <= (select max(id + 0) from comments where post_id = ${postId})
      and (select post_id from comments where id = hit.id) = ${postId}`);
  return rows.flat();
}

export function readAuthors(db: Db, postId: number): Promise<[id: number, author: string | null][]> {
  return db.values(sql`
    select c.id, coalesce(m.name, c.author_name)
    from comments c left join members m on m.id = c.author_id where c.post_id = ${postId}`);
}

/** Comments that appeared or were taken away after the given version. One that readers never saw is not among them. */
export function readPublicChanges(
  db: Db,
  postId: number,
  afterVersion: number,
  limit: number,
): Promise<Pick<Bone, 'id' | 'parentId' | 'status'>[]> {
  return db.rows(sql`
    select id, parent_id as "parentId", status from comments
    where post_id = ${postId} and version > ${afterVersion}
      and (status = 'visible' and (arrival > ${afterVersion} or returned_version > ${afterVersion})
        or status <> 'visible' and arrival is not null)
    order by version, id limit ${limit}`);
}
