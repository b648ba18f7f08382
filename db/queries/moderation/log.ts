import { and, asc, desc, eq, gt, inArray, isNull, sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { idList, JOINED_IDS, only, splitIds, type Slice } from '../sql-parts';
import { canReadPost, WAS_DRAFT, type Audience } from '../visibility';
import { logEntries } from '@/db/schema';
import type { LogDetails, LogKind, PostStatus } from '@/db/vocabulary';

export type LogEntry = typeof logEntries.$inferSelect;
export type NewLogEntry = typeof logEntries.$inferInsert;

export async function insertEntry(tx: Tx, entry: NewLogEntry): Promise<LogEntry> {
  return only(await tx.insert(logEntries).values(entry).returning());
}

export async function updateEntry(tx: Tx, id: number, changes: Partial<NewLogEntry>): Promise<void> {
  await tx.update(logEntries).set(changes).where(eq(logEntries.id, id));
}

export async function deleteEntry(tx: Tx, id: number): Promise<void> {
  await tx.delete(logEntries).where(eq(logEntries.id, id));
}

export async function findEntry(db: Db, id: number): Promise<LogEntry | undefined> {
  const [row] = await db.select().from(logEntries).where(eq(logEntries.id, id));
  return row;
}

/** What a log entry is about. `postId` means the post itself, and not a comment in it. */
export interface EntryFilter {
  kinds?: LogKind[];
  postId?: number;
  commentIds?: number[];
  memberId?: number;
}

/** The entries after the given one that have not been undone, oldest first. */
export function laterEntries(db: Db, entryId: number, filter: EntryFilter): Promise<LogEntry[]> {
  const { kinds, postId, commentIds, memberId } = filter;
  const isIt = and(
    kinds && inArray(logEntries.kind, kinds),
    postId === undefined ? undefined : and(eq(logEntries.postId, postId), isNull(logEntries.commentId)),
    commentIds && sql`${logEntries.commentId} in (${idList(commentIds)})`,
    memberId === undefined ? undefined : eq(logEntries.memberId, memberId),
  );
  return db
    .select()
    .from(logEntries)
    .where(and(gt(logEntries.id, entryId), isNull(logEntries.undoneAt), isIt))
    .orderBy(asc(logEntries.id));
}

/** The moves after the given entry that have not been undone, including a delete that moved the replies up. */
export async function laterMoves(db: Db, entryId: number): Promise<NonNullable<LogDetails['move']>[]> {
  const rows = await db
    .select({ details: logEntries.details })
    .from(logEntries)
    .where(and(gt(logEntries.id, entryId), isNull(logEntries.undoneAt), sql`details like '%"move"%'`));
  return rows.flatMap(({ details }) => details.move ?? []);
}

function newestFirst(db: Db, kinds: LogKind[], condition: SQL): Promise<LogEntry[]> {
  const isIt = and(condition, inArray(logEntries.kind, kinds));
  return db.select().from(logEntries).where(isIt).orderBy(desc(logEntries.id));
}

/** A member's ban and unban entries, newest first. */
export function banEntriesOf(db: Db, memberId: number): Promise<LogEntry[]> {
  return newestFirst(db, ['ban', 'unban'], eq(logEntries.memberId, memberId));
}

/** The entries of these kinds that were made at exactly this time, newest first. */
export function entriesAt(db: Db, time: number, kinds: LogKind[]): Promise<LogEntry[]> {
  return newestFirst(db, kinds, eq(logEntries.createdAt, time));
}

/** It reads the whole log. */
export async function deletedDraftIds(db: Pick<Db, 'rows'>): Promise<number[]> {
  return splitIds(await db.rows(sql`select ${JOINED_IDS} from posts where status = 'deleted' and ${WAS_DRAFT}`));
}

export interface ListedEntry extends Omit<LogEntry, 'undoneBy'> {
  actor: string;
  actorAvatar: string | null;
  /** Null when the post is a draft that the viewer may not see. */
  postTitle: string | null;
  postStatus: PostStatus | null;
  member: string | null;
  undoneBy: string | null;
}

export async function listEntries(db: Db, audience: Audience, slice: Slice): Promise<ListedEntry[]> {
  const rows = await db.rows<Omit<ListedEntry, 'details'> & { details: string }>(sql`
    select e.id, e.kind, actor.id as "actorId", actor.name as actor, actor.avatar as "actorAvatar",
      e.post_id as "postId", posts.title as "postTitle", posts.status as "postStatus",
      e.comment_id as "commentId", e.member_id as "memberId", member.name as member, e.count, e.reason,
      e.created_at as "createdAt", e.undone_at as "undoneAt", undoer.name as "undoneBy", e.details
    from log_entries e join members actor on actor.id = e.actor_id
      left join members member on member.id = e.member_id
      left join members undoer on undoer.id = e.undone_by
      left join posts on posts.id = e.post_id and ${canReadPost(audience)}
    order by e.id desc limit ${slice.limit} offset ${slice.offset}`);
  return rows.map((row) => ({ ...row, details: JSON.parse(row.details) }));
}
