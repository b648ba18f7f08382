// Removing text for good. Rows stay, so that replies keep their places and ids are never reused.
import { and, eq, isNull, lt, lte, sql } from 'drizzle-orm';
import { selected, type Selection } from './comment-status';
import { engine } from './connection';
import type { Db, Tx } from './engine';
import { idList } from './fragments';
import { updatePost } from './posts';
import * as tables from './schema';

export async function selectIds(db: Db, selection: Selection, limit = 2 ** 31 - 1): Promise<number[]> {
  return (await db.values<[number]>(sql`select id from comments where ${selected(selection)} limit ${limit}`)).flat();
}

/** The comments must be hidden already, or their post deleted. */
export async function eraseComments(tx: Tx, ids: number[]): Promise<void> {
  const list = idList(ids);
  await engine().search.remove(tx, 'comments', list);
  for (const table of ['revisions', 'notices', 'flags', 'outbox']) {
    await tx.run(sql`delete from ${sql.raw(table)} where comment_id in (${list})`);
  }
  await tx.run(sql`
    update comments set body = '', html = '', author_id = null, author_name = null, hold_reason = null,
      erased_at = ${Date.now()}
    where id in (${list})`);
}

/** Leaves the thread as it is. */
export async function erasePostText(tx: Tx, id: number): Promise<void> {
  const emptied = { title: '[deleted]', body: '', html: '', authorId: null, authorName: null, url: null };
  await updatePost(tx, id, { ...emptied, erasedAt: Date.now() }, '');
}

/** Erases a deleted post with its whole thread, and returns the number of comments. */
export async function erasePost(tx: Tx, id: number): Promise<number> {
  const ids = await selectIds(tx, { postId: id });
  await tx.run(sql`update comments set status = 'deleted' where post_id = ${id} and status in ('visible', 'pending')`);
  await eraseComments(tx, ids);
  await updatePost(tx, id, { commentCount: 0, removedAt: null });
  await erasePostText(tx, id);
  return ids.length;
}

export async function postIdsRemovedBefore(db: Db, time: number): Promise<number[]> {
  const { posts } = tables;
  const rows = await db
    .select({ id: posts.id })
    .from(posts)
    .where(and(eq(posts.status, 'deleted'), lt(posts.removedAt, time)));
  return rows.map(({ id }) => id);
}

export async function deleteExpired(tx: Tx, now: number): Promise<void> {
  for (const table of [tables.sessions, tables.links, tables.attempts, tables.idempotencyKeys]) {
    await tx.delete(table).where(lte(table.expiresAt, now));
  }
}

/** Empties the account's row, and deletes the rows that exist only for its sake. */
export async function eraseMember(tx: Tx, id: number): Promise<void> {
  const { members, sessions, links, identities, apiTokens, idempotencyKeys } = tables;
  const { visits, follows, notices, flags, mailOptOuts, outbox } = tables;
  const waysIn = [sessions, links, identities, apiTokens, idempotencyKeys];
  for (const table of [...waysIn, visits, follows, notices, flags, mailOptOuts, outbox]) {
    await tx.delete(table).where(eq(table.memberId, id));
  }
  const emptied = { email: null, name: '[deleted]', nameKey: null, passwordHash: null, verifiedAt: null };
  await tx
    .update(members)
    .set({ ...emptied, role: 'member', banReason: null, deletedAt: Date.now() })
    .where(and(eq(members.id, id), isNull(members.deletedAt)));
}
