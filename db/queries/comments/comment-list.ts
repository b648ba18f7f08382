// Comments outside their thread: on profiles, in feeds, in the inbox and for moderators.
import { and, sql, type SQL } from 'drizzle-orm';
import { selectByline, type Byline } from '../byline';
import { engine } from '@/db/engine/connection';
import type { Db, Term } from '@/db/engine/engine';
import { contains, idList, only, type Slice } from '../sql-parts';
import { canReadPost, IS_COMMENT_ACTIVE, shownTitle, type Audience } from '../visibility';
import type { CommentStatus } from '@/db/vocabulary';
import type { CommentRow } from './comments';

type ListedColumn =
  | 'id'
  | 'postId'
  | 'parentId'
  | 'status'
  | 'html'
  | 'createdAt'
  | 'editedAt'
  | 'revision'
  | 'erasedAt'
  | 'holdReason';

export interface ListedComment extends Byline, Pick<CommentRow, ListedColumn> {
  postTitle: string;
  score: number;
}

export interface CommentFilter {
  /** Decides which threads are included. Their comments are listed in every status, unless `status` is set. */
  audience: Audience;
  status?: CommentStatus;
  /** Only pending or flagged comments. */
  waiting?: boolean;
  ids?: number[];
  postId?: number;
  /** Part of the post's title. */
  postTitle?: string;
  authorId?: number;
  /** A member's name key, or the name of a guest or an imported author. */
  author?: { key: string; name: string };
  terms?: Term[];
}

// This must match the condition of the partial index `comments_hidden` literally.
const HIDDEN = sql`c.status <> 'visible'`;

const WAITING = sql`c.id in (
  select id from comments c where ${HIDDEN} and c.status = 'pending'
  union select comment_id from flags where settled_at is null
) and ${sql.raw(IS_COMMENT_ACTIVE)}`;

function source(filter: CommentFilter): SQL {
  const { audience, status, waiting, ids, postId, postTitle, authorId, author, terms } = filter;
  const conditions = [
    sql`exists (select 1 from posts where posts.id = c.post_id and ${canReadPost(audience)})`,
    status && sql`c.status = ${status}`,
    status && status !== 'visible' && HIDDEN,
    waiting && WAITING,
    ids && sql`c.id in (${idList(ids)})`,
    postId && sql`c.post_id = ${postId}`,
    postTitle && sql`c.post_id in (select id from posts where ${contains(sql`title`, postTitle)})`,
    authorId && sql`c.author_id = ${authorId}`,
    author && sql`(m.name_key = ${author.key} or lower(coalesce(m.name, c.author_name)) = lower(${author.name}))`,
    terms && sql`c.id in (select id from (${engine().search.matches('comments', terms)}) hit)`,
  ];
  return sql`comments c left join members m on m.id = c.author_id
    where ${and(...conditions.map((condition) => condition || undefined))}`;
}

/** Newest first, except for the moderation queue, which is oldest first. */
export function listComments(db: Pick<Db, 'rows'>, filter: CommentFilter, slice: Slice): Promise<ListedComment[]> {
  const order = sql.raw(filter.waiting ? 'c.created_at, c.id' : 'c.created_at desc, c.id desc');
  return db.rows(sql`
    select c.id, c.post_id as "postId", ${shownTitle(filter.audience)} as "postTitle", c.parent_id as "parentId", c.status,
      ${selectByline('c')}, c.html,
      c.ups - c.downs + c.base_score as score, c.created_at as "createdAt", c.edited_at as "editedAt",
      c.revision, c.erased_at as "erasedAt", c.hold_reason as "holdReason"
    from comments c join posts on posts.id = c.post_id left join members m on m.id = c.author_id
    where c.id in (select c.id from ${source(filter)} order by ${order} limit ${slice.limit} offset ${slice.offset})
    order by ${order}`);
}

export async function countComments(db: Db, filter: CommentFilter): Promise<number> {
  return only(await db.rows<{ total: number }>(sql`select count(*) as total from ${source(filter)}`)).total;
}
