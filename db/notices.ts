import { and, eq, isNull, lte, sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { only, type Slice } from './fragments';
import { notices } from './schema';
import type { NoticeKind } from './vocabulary';

export type NewNotice = typeof notices.$inferInsert;

/** Says whether the notice is new: a member gets one notice of a comment at most. */
export async function insertNotice(tx: Tx, notice: NewNotice): Promise<boolean> {
  return (await tx.insert(notices).values(notice).onConflictDoNothing().returning({ id: notices.id })).length > 0;
}

/** A notice lapses while its comment is hidden, or once its removal is undone. */
function standingFor(memberId: number): SQL {
  return sql`notices n
    left join comments c on c.id = n.comment_id
    left join log_entries e on e.id = n.entry_id
    left join posts p on p.id = coalesce(c.post_id, e.post_id)
    where n.member_id = ${memberId}
      and (c.status = 'visible' and p.status = 'published' or e.id is not null and e.undone_at is null)`;
}

export async function countUnread(db: Db, memberId: number): Promise<number> {
  const query = sql`select count(*) as total from ${standingFor(memberId)} and n.read_at is null`;
  return only(await db.rows<{ total: number }>(query)).total;
}

export interface ListedNotice {
  id: number;
  kind: NoticeKind;
  commentId: number | null;
  createdAt: number;
  readAt: number | null;
  postId: number | null;
  postTitle: string | null;
  /** Of a removal: why, and how many of the member's comments went. */
  reason: string | null;
  removedComments: number;
}

export function listNotices(db: Db, memberId: number, slice: Slice): Promise<ListedNotice[]> {
  return db.rows(sql`
    select n.id, n.kind, n.comment_id as "commentId", n.created_at as "createdAt", n.read_at as "readAt",
      case when p.status = 'published' then p.id end as "postId",
      case when p.status = 'published' or p.author_id = n.member_id then p.title end as "postTitle", e.reason,
      (select count(*) from log_items i cross join comments own
        where i.entry_id = n.entry_id and own.id = i.comment_id and own.author_id = n.member_id) as "removedComments"
    from ${standingFor(memberId)}
    order by n.id desc limit ${slice.limit} offset ${slice.offset}`);
}

export async function markRead(tx: Tx, memberId: number, upToId: number): Promise<void> {
  await tx
    .update(notices)
    .set({ readAt: Date.now() })
    .where(and(eq(notices.memberId, memberId), isNull(notices.readAt), lte(notices.id, upToId)));
}

function unreadAbout(memberId: number, commentId: number): SQL | undefined {
  return and(eq(notices.commentId, commentId), eq(notices.memberId, memberId), isNull(notices.readAt));
}

export async function hasUnreadAbout(db: Db, memberId: number, commentId: number): Promise<boolean> {
  return (await db.select({ id: notices.id }).from(notices).where(unreadAbout(memberId, commentId))).length > 0;
}

export async function markCommentRead(tx: Tx, memberId: number, commentId: number): Promise<void> {
  await tx.update(notices).set({ readAt: Date.now() }).where(unreadAbout(memberId, commentId));
}
