import { and, eq, gt, isNull, lte } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { lockMember } from './members';
import { links } from '@/db/schema';
import type { LinkPurpose } from '@/db/vocabulary';

export type LinkRow = typeof links.$inferSelect;

export async function insertLink(tx: Tx, link: typeof links.$inferInsert): Promise<void> {
  await tx.insert(links).values(link);
}

export async function findLink(db: Db, purpose: LinkPurpose, tokenHash: string): Promise<LinkRow | undefined> {
  const [row] = await db
    .select()
    .from(links)
    .where(and(eq(links.tokenHash, tokenHash), eq(links.purpose, purpose), gt(links.expiresAt, Date.now())));
  return row;
}

/** Reads a link and locks it, so that no other transaction can use or delete it until this one ends. */
export async function lockLink(tx: Tx, purpose: LinkPurpose, tokenHash: string): Promise<LinkRow | undefined> {
  const link = await findLink(tx, purpose, tokenHash);
  if (!link) return undefined;
  if (link.memberId === null) await engine().lock(tx, `links ${purpose}`);
  else await lockMember(tx, link.memberId);
  return findLink(tx, purpose, tokenHash);
}

export async function deleteLinks(tx: Tx, purpose: LinkPurpose, memberId: number | null): Promise<void> {
  const owner = memberId === null ? isNull(links.memberId) : eq(links.memberId, memberId);
  await tx.delete(links).where(and(eq(links.purpose, purpose), owner));
}

/** Deletes the member's live reset links that were not mailed and expire by the given time. Returns their number. */
export async function deleteUnmailedResetLinks(tx: Tx, memberId: number, expiringBy: number): Promise<number> {
  const isLive = and(gt(links.expiresAt, Date.now()), lte(links.expiresAt, expiringBy));
  const isIt = and(eq(links.purpose, 'reset'), eq(links.memberId, memberId), isNull(links.mailedTo), isLive);
  return (await tx.delete(links).where(isIt).returning()).length;
}
