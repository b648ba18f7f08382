import { and, asc, eq, inArray, isNull } from 'drizzle-orm';
import type { Db, Tx } from './engine';
import { flags, members } from './schema';

/** Says whether the flag is new: a member flags a comment once. */
export async function insertFlag(tx: Tx, flag: typeof flags.$inferInsert): Promise<boolean> {
  return (await tx.insert(flags).values(flag).onConflictDoNothing().returning()).length > 0;
}

export interface OpenFlag {
  commentId: number;
  member: string;
  reason: string;
}

export async function openFlagsOf(db: Db, commentIds: number[]): Promise<OpenFlag[]> {
  return db
    .select({ commentId: flags.commentId, member: members.name, reason: flags.reason })
    .from(flags)
    .innerJoin(members, eq(members.id, flags.memberId))
    .where(and(inArray(flags.commentId, commentIds), isNull(flags.settledAt)))
    .orderBy(asc(flags.createdAt));
}

/** Returns the flags that were open, as pairs of comment and member. */
export async function settleFlags(tx: Tx, commentIds: number[]): Promise<[number, number][]> {
  const rows = await tx
    .update(flags)
    .set({ settledAt: Date.now() })
    .where(and(inArray(flags.commentId, commentIds), isNull(flags.settledAt)))
    .returning();
  return rows.map(({ commentId, memberId }) => [commentId, memberId]);
}

export async function reopenFlags(tx: Tx, pairs: [number, number][]): Promise<void> {
  for (const [commentId, memberId] of pairs) {
    await tx
      .update(flags)
      .set({ settledAt: null })
      .where(and(eq(flags.commentId, commentId), eq(flags.memberId, memberId)));
  }
}
