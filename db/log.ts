import { eq, sql } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { only, postsFor, type Audience, type Slice } from './sql-parts';
import { logEntries } from './schema';
import type { LogDetails, LogKind } from './vocabulary';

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

export interface ListedEntry {
  id: number;
  kind: LogKind;
  actorId: number;
  actor: string;
  actorAvatar: string | null;
  postId: number | null;
  /** Null when the post is a draft that the viewer may not see. */
  postTitle: string | null;
  commentId: number | null;
  memberId: number | null;
  member: string | null;
  count: number;
  reason: string;
  createdAt: number;
  undoneAt: number | null;
  undoneBy: string | null;
  details: LogDetails;
}

export async function listEntries(db: Db, audience: Audience, slice: Slice): Promise<ListedEntry[]> {
  const rows = await db.rows<Omit<ListedEntry, 'details'> & { details: string }>(sql`
    select e.id, e.kind, actor.id as "actorId", actor.name as actor, actor.avatar as "actorAvatar",
      e.post_id as "postId", posts.title as "postTitle",
      e.comment_id as "commentId", e.member_id as "memberId", member.name as member, e.count, e.reason,
      e.created_at as "createdAt", e.undone_at as "undoneAt", undoer.name as "undoneBy", e.details
    from log_entries e join members actor on actor.id = e.actor_id
      left join members member on member.id = e.member_id
      left join members undoer on undoer.id = e.undone_by
      left join posts on posts.id = e.post_id and ${postsFor(audience)}
    order by e.id desc limit ${slice.limit} offset ${slice.offset}`);
  return rows.map((row) => ({ ...row, details: JSON.parse(row.details) }));
}
