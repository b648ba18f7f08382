import { and, desc, eq, gt, isNull, lte, ne, or, sql, type SQL } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { allColumns } from '../columns';
import type { MemberRow } from './members';
import { members, sessions } from '@/db/schema';

export type SessionRow = typeof sessions.$inferSelect;

export async function insertSession(tx: Tx, session: typeof sessions.$inferInsert): Promise<void> {
  await tx.insert(sessions).values(session);
}

function isLive(status: SessionRow['status']): SQL | undefined {
  return and(eq(sessions.status, status), gt(sessions.expiresAt, Date.now()));
}

const [SESSION, MEMBER] = [allColumns(sessions), allColumns(members)];

/** Without a status, it also finds a session that has expired. */
export async function findSession(
  db: Db,
  tokenHash: string,
  status?: SessionRow['status'],
): Promise<(SessionRow & { member: MemberRow }) | undefined> {
  // Every signed-in request runs this, and drizzle's builder would take several times as long as the query.
  const [row] = await db.values(sql`
    select ${SESSION.list}, ${MEMBER.list} from sessions join members on members.id = sessions.member_id
    where token_hash = ${tokenHash} ${status && sql`and status = ${status} and expires_at > ${Date.now()}`}`);
  return row && { ...SESSION.toObject(row), member: MEMBER.toObject(row.slice(SESSION.count)) };
}

/** The newest first. */
export async function listOpenSessions(db: Db, memberId: number, limit: number): Promise<SessionRow[]> {
  const isOpen = and(eq(sessions.memberId, memberId), isLive('open'));
  return db.select().from(sessions).where(isOpen).orderBy(desc(sessions.expiresAt)).limit(limit);
}

/** Deletes one of the member's sessions, with the sessions that it has handed to frames. */
export async function deleteSession(tx: Tx, memberId: number, tokenHash: string): Promise<void> {
  const isItOrItsFrame = or(eq(sessions.tokenHash, tokenHash), eq(sessions.parentHash, tokenHash));
  await tx.delete(sessions).where(and(eq(sessions.memberId, memberId), isItOrItsFrame));
}

/**
 * Deletes the member's frame sessions that have no `parentHash`, which earlier releases did not record. If `ending` is
 * one of them, returns the hashes of the sessions that could be its parent.
 */
export async function deleteLegacyFrameSessions(tx: Tx, ending: SessionRow): Promise<string[]> {
  const isOwn = eq(sessions.memberId, ending.memberId);
  await tx.delete(sessions).where(and(isOwn, eq(sessions.method, 'frame'), isNull(sessions.parentHash)));
  if (ending.method !== 'frame' || ending.parentHash !== null) return [];
  const isOlder = or(isNull(sessions.createdAt), lte(sessions.createdAt, ending.createdAt ?? 0));
  return (await tx.select().from(sessions).where(and(isOwn, isOlder))).map(({ tokenHash }) => tokenHash);
}

export async function deleteSessionsOf(tx: Tx, memberId: number, exceptTokenHash = ''): Promise<void> {
  await tx.delete(sessions).where(and(eq(sessions.memberId, memberId), ne(sessions.tokenHash, exceptTokenHash)));
}
