import { and, asc, count, desc, eq, gt, isNotNull } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { webhookOutbox, webhooks } from '@/db/schema';
import { touchOutbox } from '../posts/versions';
import { only } from '../sql-parts';

export type WebhookRow = typeof webhooks.$inferSelect;
export type Delivery = typeof webhookOutbox.$inferSelect;

export async function listWebhooks(db: Db): Promise<WebhookRow[]> {
  return db.select().from(webhooks).orderBy(asc(webhooks.id));
}

export async function findWebhook(db: Db, id: number): Promise<WebhookRow | undefined> {
  return (await db.select().from(webhooks).where(eq(webhooks.id, id)))[0];
}

export async function updateWebhook(tx: Tx, id: number, changes: Partial<WebhookRow>): Promise<void> {
  await tx.update(webhooks).set(changes).where(eq(webhooks.id, id));
  touchOutbox(tx);
}

export async function insertWebhook(tx: Tx, webhook: typeof webhooks.$inferInsert): Promise<WebhookRow> {
  return only(await tx.insert(webhooks).values(webhook).returning());
}

export async function deleteWebhook(tx: Tx, id: number): Promise<void> {
  await tx.delete(webhookOutbox).where(eq(webhookOutbox.webhookId, id));
  await tx.delete(webhooks).where(eq(webhooks.id, id));
}

export async function insertDelivery(tx: Tx, delivery: typeof webhookOutbox.$inferInsert): Promise<void> {
  await tx.insert(webhookOutbox).values(delivery);
  touchOutbox(tx);
}

/** The unexpired delivery with the earliest due time after `dueAfter`. */
export async function firstDelivery(db: Db, webhookId: number, dueAfter: number): Promise<Delivery | undefined> {
  const [row] = await db
    .select()
    .from(webhookOutbox)
    .where(
      and(
        eq(webhookOutbox.webhookId, webhookId),
        gt(webhookOutbox.dueAt, dueAfter),
        gt(webhookOutbox.expiresAt, Date.now()),
      ),
    )
    .orderBy(asc(webhookOutbox.dueAt), asc(webhookOutbox.id))
    .limit(1);
  return row;
}

/** Returns false if the delivery has changed since it was read. If several processes try at once, only one succeeds. */
export async function postponeDelivery(tx: Tx, { id, dueAt }: Delivery, changes: Partial<Delivery>): Promise<boolean> {
  const isUnchanged = and(eq(webhookOutbox.id, id), eq(webhookOutbox.dueAt, dueAt));
  return (await tx.update(webhookOutbox).set(changes).where(isUnchanged).returning()).length > 0;
}

export async function deleteDelivery(tx: Tx, id: number): Promise<void> {
  await tx.delete(webhookOutbox).where(eq(webhookOutbox.id, id));
}

/** How many events wait for a webhook, and why the newest one that has failed did so. */
export async function backlogOf(db: Db, webhookId: number): Promise<{ waiting: number; lastError: string | null }> {
  const isOwn = eq(webhookOutbox.webhookId, webhookId);
  const { waiting } = only(await db.select({ waiting: count() }).from(webhookOutbox).where(isOwn));
  const [failed] = await db
    .select()
    .from(webhookOutbox)
    .where(and(isOwn, isNotNull(webhookOutbox.lastError)))
    .orderBy(desc(webhookOutbox.id))
    .limit(1);
  return { waiting, lastError: failed?.lastError ?? null };
}

export async function countDeliveries(db: Db): Promise<number> {
  return only(await db.select({ total: count() }).from(webhookOutbox)).total;
}
