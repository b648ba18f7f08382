import { and, desc, eq, gt, ne, type SQL } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import type { MemberRow } from './members';
import { members, sessions } from './schema';

export type SessionRow = typeof sessions.$inferSelect;

export async function insertSession(tx: Tx, session: typeof sessions.$inferInsert): Promise<void> {
  await tx.insert(sessions).values(session);
}

function isLive(status: SessionRow['status']): SQL | undefined {
  return and(eq(sessions.status, status), gt(sessions.expiresAt, Date.now()));
}

export async function findSession(
  db: Db,
  tokenHash: string,
  status: SessionRow['status'],
): Promise<(Pick<SessionRow, 'createdAt' | 'method'> & { member: MemberRow }) | undefined> {
  const [row] = await db
    .select({ member: members, createdAt: sessions.createdAt, method: sessions.method })
    .from(sessions)
    .innerJoin(members, eq(members.id, sessions.memberId))
    .where(and(eq(sessions.tokenHash, tokenHash), isLive(status)));
  return row;
}

/** The newest first. */
export async function listOpenSessions(db: Db, memberId: number, limit: number): Promise<SessionRow[]> {
  const isOwn = eq(sessions.memberId, memberId);
  return db
    .select()
    .from(sessions)
    .where(and(isOwn, isLive('open')))
    .orderBy(desc(sessions.expiresAt))
    .limit(limit);
}

/** With `memberId`, only if it is that member's. */
export async function deleteSession(tx: Tx, tokenHash: string, memberId?: number): Promise<void> {
  const isOwn = memberId === undefined ? undefined : eq(sessions.memberId, memberId);
  await tx.delete(sessions).where(and(eq(sessions.tokenHash, tokenHash), isOwn));
}

export async function deleteSessionsOf(tx: Tx, memberId: number, keptTokenHash = ''): Promise<void> {
  await tx.delete(sessions).where(and(eq(sessions.memberId, memberId), ne(sessions.tokenHash, keptTokenHash)));
}
