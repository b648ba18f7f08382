import { and, eq, isNull, lte, sql, type SQL } from 'drizzle-orm';
import { selectByline, type Byline } from '../byline';
import type { Db, Tx } from '@/db/engine/engine';
import { idList, only, type Slice } from '../sql-parts';
import {
  canReadComment,
  IS_TEXT_ACTIVE,
  IS_TEXT_PUBLIC,
  IS_THREAD_ACTIVE,
  IS_THREAD_PUBLIC,
  shownTitle,
  type Audience,
} from '../visibility';
import { notices } from '@/db/schema';
import type { NoticeKind } from '@/db/vocabulary';

export type NewNotice = { kind: NoticeKind } & ({ commentId: number } | { entryId: number } | { postId: number });

function subjectOf(notice: NewNotice): [column: string, id: number] {
  if ('commentId' in notice) return ['comment_id', notice.commentId];
  return 'postId' in notice ? ['post_id', notice.postId] : ['entry_id', notice.entryId];
}

/**
 * Inserts the notices in one statement. Returns the members who got one, which excludes those who already had a
 * notice about the subject or have muted its author. A mention replaces a notice that came from following or watching.
 */
export async function insertNotices(tx: Tx, memberIds: number[], notice: NewNotice): Promise<number[]> {
  if (memberIds.length === 0) return [];
  const [column, id] = subjectOf(notice);
  if (notice.kind === 'mention') {
    await tx.run(sql`
      delete from notices
      where ${sql.raw(column)} = ${id} and member_id in (${idList(memberIds)}) and kind in ('follow', 'watch')`);
  }
  const authorId = sql`(select author_id from ${sql.raw(column === 'post_id' ? 'posts' : 'comments')} where id = ${id})`;
  const isWanted =
    column === 'entry_id'
      ? sql`true`
      : sql`id not in (select member_id from muted_members where muted_id = ${authorId})`;
  const rows = await tx.values<[number]>(sql`
    insert into notices (member_id, kind, ${sql.raw(column)}, created_at)
    select id, cast(${notice.kind} as text), cast(${id} as integer), cast(${Date.now()} as bigint)
    from members where id in (${idList(memberIds)}) and deleted_at is null and ${isWanted}
    on conflict do nothing returning member_id`);
  return rows.map(([memberId]) => memberId);
}

/** Sends a restore notice to each member whose removal notice for this entry is read, or is older than `before`. */
export async function insertRestoreNotices(tx: Tx, entryId: number, before: number): Promise<void> {
  const notified = await tx.values<[number]>(sql`
    select member_id from notices
    where entry_id = ${entryId} and kind = 'removal' and (read_at is not null or created_at < ${before})`);
  await insertNotices(tx, notified.flat(), { kind: 'restore', entryId });
}

/**
 * The `from` and `where` clauses for the notices that a member may see. They exclude a notice whose subject is hidden or
 * by a muted member, or whose action was undone (unless it reports the undo). Watching moderators also see held texts.
 */
function visibleNotices({ memberId, seesHeld }: Audience, joins = sql``): SQL {
  const watched = sql`n.kind = 'watch'
    and (c.status = 'pending' and ${IS_THREAD_ACTIVE} or c.id is null and ${IS_TEXT_ACTIVE})`;
  return sql`notices n
    left join comments c on c.id = n.comment_id
    left join log_entries e on e.id = n.entry_id
    left join posts on posts.id = coalesce(c.post_id, e.post_id, n.post_id) ${joins}
    where n.member_id = ${memberId} and (n.entry_id is not null
      or coalesce(case when c.id is null then posts.author_id else c.author_id end, 0)
        not in (select muted_id from muted_members where member_id = ${memberId}))
      and (${canReadComment({})} and ${IS_THREAD_PUBLIC}
        or e.id is not null and (e.undone_at is null or n.kind = 'restore' and e.kind <> 'restore')
        or n.kind = 'mention' and n.post_id is not null and ${IS_TEXT_PUBLIC}
        or ${seesHeld ? watched : sql`false`})`;
}

/** Stops counting at `max`. */
export async function countUnread(db: Db, audience: Audience, max: number): Promise<number> {
  const unread = sql`select 1 from ${visibleNotices(audience)} and n.read_at is null limit ${max}`;
  return only(await db.rows<{ total: number }>(sql`select count(*) as total from (${unread}) unread`)).total;
}

/** The byline is empty unless the notice is about a post. */
export interface ListedNotice extends Byline, Omit<typeof notices.$inferSelect, 'memberId' | 'postId'> {
  /** Null unless the member can read the post. */
  postId: number | null;
  postTitle: string | null;
}

export function listNotices(db: Pick<Db, 'rows'>, audience: Audience, slice: Slice): Promise<ListedNotice[]> {
  const authors = sql`left join posts p on p.id = n.post_id left join members m on m.id = p.author_id`;
  return db.rows(sql`
    select n.id, n.kind, n.comment_id as "commentId", n.entry_id as "entryId", n.created_at as "createdAt",
      n.read_at as "readAt", case when ${IS_THREAD_PUBLIC} or n.kind = 'watch' then posts.id end as "postId",
      case when posts.author_id = n.member_id or n.post_id is not null then posts.title
        when ${IS_THREAD_PUBLIC} then ${shownTitle()} end as "postTitle", ${selectByline('p')}
    from ${visibleNotices(audience, authors)}
    order by n.id desc limit ${slice.limit} offset ${slice.offset}`);
}

/** The part of a moderator's action that affected one member's posts and comments. */
export interface Share {
  ownComments: number;
  firstCommentId: number | null;
  ownPosts: number;
  firstPostId: number | null;
}

export async function shareOf(db: Db, memberId: number, entryId: number, postIds: number[]): Promise<Share> {
  const rows = await db.rows<Share>(sql`
    select * from (
      select count(*) as "ownComments", min(own.id) as "firstCommentId" from log_items item cross join comments own
      where item.entry_id = ${entryId} and own.id = item.comment_id and own.author_id + 0 = ${memberId}
    ) of_comments cross join (
      select count(*) as "ownPosts", min(id) as "firstPostId" from posts
      where id in (${idList(postIds)}) and author_id + 0 = ${memberId}
    ) of_posts`);
  return only(rows);
}

export async function markRead(tx: Tx, memberId: number, upToId: number): Promise<void> {
  await tx
    .update(notices)
    .set({ readAt: Date.now() })
    .where(and(eq(notices.memberId, memberId), isNull(notices.readAt), lte(notices.id, upToId)));
}

export type NoticeSubject = { commentId: number } | { postId: number };

function unreadAbout(memberId: number, subject: NoticeSubject): SQL {
  const isAbout = 'postId' in subject ? sql`post_id = ${subject.postId}` : sql`comment_id = ${subject.commentId}`;
  return sql`${isAbout} and member_id = ${memberId} and read_at is null`;
}

export async function hasUnreadAbout(db: Db, memberId: number, subject: NoticeSubject): Promise<boolean> {
  return (await db.values(sql`select 1 from notices where ${unreadAbout(memberId, subject)}`)).length > 0;
}

export async function markReadAbout(tx: Tx, memberId: number, subject: NoticeSubject): Promise<void> {
  await tx.update(notices).set({ readAt: Date.now() }).where(unreadAbout(memberId, subject));
}
