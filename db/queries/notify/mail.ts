import { and, asc, count, desc, eq, gt, isNotNull, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { mailOptOuts, outbox } from '@/db/schema';
import { touchOutbox } from '../posts/versions';
import { only } from '../sql-parts';
import type { MailTopic } from '@/db/vocabulary';

export type Mail = typeof outbox.$inferSelect;

export async function insertMail(tx: Tx, mail: Omit<typeof outbox.$inferInsert, 'dueAt'>): Promise<void> {
  await tx.insert(outbox).values({ ...mail, dueAt: Date.now() });
  touchOutbox(tx);
}

/** The mail with the earliest due time after `dueAfter`. */
export async function firstMail(db: Db, dueAfter = 0): Promise<Mail | undefined> {
  const [row] = await db
    .select()
    .from(outbox)
    .where(gt(outbox.dueAt, dueAfter))
    .orderBy(asc(outbox.dueAt), asc(outbox.id))
    .limit(1);
  return row;
}

/** Returns false if the mail has changed since it was read. If several processes try at once, only one succeeds. */
export async function postponeMail(tx: Tx, mail: Mail, changes: Partial<Mail>): Promise<boolean> {
  const isUnchanged = and(eq(outbox.id, mail.id), eq(outbox.dueAt, mail.dueAt));
  return (await tx.update(outbox).set(changes).where(isUnchanged).returning({ id: outbox.id })).length > 0;
}

export async function deleteMail(tx: Tx, id: number): Promise<void> {
  await tx.delete(outbox).where(eq(outbox.id, id));
}

export interface FailingMail {
  cause: string | null;
  mails: number;
  /** When the first of these mails began to fail. */
  since: number;
}

/** The most frequent cause comes first. */
export async function failingMailByCause(db: Db): Promise<FailingMail[]> {
  return db
    .select({ cause: outbox.lastError, mails: count(), since: sql<number>`min(${outbox.failingSince})` })
    .from(outbox)
    .where(isNotNull(outbox.failingSince))
    .groupBy(outbox.lastError)
    .orderBy(desc(count()), asc(outbox.lastError));
}

export async function optOutsOf(db: Db, memberId: number): Promise<MailTopic[]> {
  return (await db.select().from(mailOptOuts).where(eq(mailOptOuts.memberId, memberId))).map(({ topic }) => topic);
}

export async function setOptOut(tx: Tx, memberId: number, topic: MailTopic, isOut: boolean): Promise<void> {
  if (isOut) await tx.insert(mailOptOuts).values({ memberId, topic }).onConflictDoNothing();
  else await tx.delete(mailOptOuts).where(and(eq(mailOptOuts.memberId, memberId), eq(mailOptOuts.topic, topic)));
}

export async function countMail(db: Db): Promise<number> {
  return only(await db.select({ total: count() }).from(outbox)).total;
}
