// Erases text permanently. Rows stay, so that replies keep their parents and ids are never reused.
import { and, eq, isNull, sql } from 'drizzle-orm';
import { selected, type Selection } from '../comments/comment-status';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { discardPicture, eraseImagesOf } from '../site/images';
import { idList } from '../sql-parts';
import { updatePost } from '../posts/posts';
import { members } from '@/db/schema';
import { REFERENCES, TABLES } from '@/db/tables';
import { HIDDEN_TITLES } from '@/db/vocabulary';

/** A `removedAt` so early that the next clean-up erases the comment. */
export const LONG_AGO = 1;

export async function selectIds(db: Db, selection: Selection): Promise<number[]> {
  return (await db.values<[number]>(sql`select id from comments where ${selected(selection)}`)).flat();
}

/** Applies the registry's `onErase` policies to the rows that refer to these members, posts or comments. */
async function deleteDependentRows(tx: Tx, erased: 'members' | 'posts' | 'comments', ids: number[]): Promise<void> {
  for (const { to, table, column, onErase } of REFERENCES) {
    if (to !== erased) continue;
    const statement = sql`delete from ${sql.raw(table)} where ${sql.raw(column)} in (${idList(ids)})`;
    if (onErase === 'delete') await tx.run(statement);
    else if ('keep' in onErase && onErase.where) await tx.run(sql`${statement} and (${onErase.where}) is not true`);
  }
}

/** The comments must be hidden already, or their post deleted. */
export async function eraseComments(tx: Tx, ids: number[]): Promise<void> {
  const list = idList(ids);
  await engine().search.remove(tx, 'comments', list);
  await deleteDependentRows(tx, 'comments', ids);
  await eraseImagesOf(tx, 'comment_id', ids);
  await tx.run(sql`
    update comments set body = '', html = '', referents = null, author_id = null, author_name = null, hold_reason = null,
      erased_at = ${Date.now()}
    where id in (${list})`);
}

/** Removing this much from the search index takes about a tenth of a second. */
const BATCH = { comments: 200, bytes: 100_000 };
/** An image counts as this many bytes of text, so that a batch holds about ten. */
const BYTES_PER_IMAGE = 10_000;

/** The first batch of the selected comments, small enough to erase without blocking other writers for long. */
export async function selectBatch(db: Db, selection: Selection): Promise<number[]> {
  const rows = await db.values<[id: number, bytes: number, images: number]>(sql`
    select id, octet_length(body), (select count(*) from image_uses where comment_id = comments.id)
    from comments where ${selected(selection)} limit ${BATCH.comments}`);
  const ids: number[] = [];
  let bytes = 0;
  for (const [id, size, images] of rows) {
    ids.push(id);
    if ((bytes += size + images * BYTES_PER_IMAGE) >= BATCH.bytes) break;
  }
  return ids;
}

/** Erases the post's title, text and author, and leaves its comments unchanged. */
export async function erasePostText(tx: Tx, id: number): Promise<void> {
  await deleteDependentRows(tx, 'posts', [id]);
  await eraseImagesOf(tx, 'post_id', [id]);
  const emptied = {
    title: HIDDEN_TITLES.deleted,
    body: '',
    html: '',
    referents: null,
    authorId: null,
    authorName: null,
    url: null,
  };
  const state = { heldAt: null, holdReason: null, textRemovedAt: null, erasedAt: Date.now() };
  await updatePost(tx, id, { ...emptied, ...state }, '');
}

/**
 * Erases a deleted post's title, text and author. Its comments are marked as deleted long ago, so that the next
 * clean-up erases them.
 */
export async function expirePost(tx: Tx, id: number): Promise<void> {
  await tx.run(sql`
    update comments set removed_at = ${LONG_AGO}, status = case when status = 'spam' then status else 'deleted' end
    where post_id = ${id} and erased_at is null`);
  await updatePost(tx, id, { commentCount: 0, removedAt: null });
  await erasePostText(tx, id);
}

/** Posts that were deleted before the given time, with or without their threads, and are not yet erased. */
export async function postIdsRemovedBefore(db: Db, time: number): Promise<number[]> {
  const query = sql`select id from posts where removed_at < ${time} or text_removed_at < ${time}`;
  return (await db.values<[number]>(query)).flat();
}

/** Members who have deleted their account, but still have posts or comments to erase. */
export async function deletedMembersWithText(db: Db): Promise<number[]> {
  const rows = await db.values<[number]>(sql`
    select id from members where deleted_at is not null and (
      exists (select 1 from comments where author_id = members.id) or exists (select 1 from posts where author_id = members.id))`);
  return rows.flat();
}

export async function deleteExpired(tx: Tx, now: number): Promise<void> {
  for (const { name, expires } of TABLES) {
    if (expires) await tx.run(sql`delete from ${sql.raw(name)} where expires_at <= ${now}`);
  }
}

/** Erases the copies of cleared profiles that the log holds for an undo. */
export async function eraseClearedProfiles(tx: Tx, which: { memberId: number } | { before: number }): Promise<void> {
  const isIt = 'memberId' in which ? sql`member_id = ${which.memberId}` : sql`created_at < ${which.before}`;
  await tx.run(sql`update log_entries set details = '{}' where kind = 'clear-profile' and details <> '{}' and ${isIt}`);
}

/** Blanks the member's row, and deletes the rows that belong only to the account. */
export async function eraseMember(tx: Tx, id: number): Promise<void> {
  await deleteDependentRows(tx, 'members', [id]);
  await eraseClearedProfiles(tx, { memberId: id });
  const [own] = await tx.select({ avatar: members.avatar }).from(members).where(eq(members.id, id));
  await discardPicture(tx, own?.avatar);
  const emptied = {
    email: null,
    contactEmail: null,
    name: '[deleted]',
    nameKey: null,
    nameSkeleton: null,
    passwordHash: null,
    verifiedAt: null,
    avatar: null,
    bio: null,
    website: null,
    language: null,
    lastLanguage: null,
  };
  await tx
    .update(members)
    .set({ ...emptied, role: 'member', watchScope: null, banReason: null, deletedAt: Date.now() })
    .where(and(eq(members.id, id), isNull(members.deletedAt)));
}
