import { and, asc, eq } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import type { MemberRow } from './members';
import { apiTokens, members } from '@/db/schema';

export async function insertApiToken(tx: Tx, token: typeof apiTokens.$inferInsert): Promise<void> {
  await tx.insert(apiTokens).values(token);
}

export type ListedToken = Pick<typeof apiTokens.$inferSelect, 'id' | 'name' | 'createdAt'>;

export async function listApiTokens(db: Db, memberId: number): Promise<ListedToken[]> {
  const { id, name, createdAt } = apiTokens;
  return db.select({ id, name, createdAt }).from(apiTokens).where(eq(apiTokens.memberId, memberId)).orderBy(asc(id));
}

export async function findTokenMember(db: Db, tokenHash: string): Promise<MemberRow | undefined> {
  const [row] = await db
    .select({ member: members })
    .from(apiTokens)
    .innerJoin(members, eq(members.id, apiTokens.memberId))
    .where(eq(apiTokens.tokenHash, tokenHash));
  return row?.member;
}

/** Without an id, deletes all of the member's tokens. */
export async function deleteApiTokens(tx: Tx, memberId: number, id?: number): Promise<void> {
  await tx
    .delete(apiTokens)
    .where(and(eq(apiTokens.memberId, memberId), id === undefined ? undefined : eq(apiTokens.id, id)));
}
