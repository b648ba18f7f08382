// The database queries of an import: finding what exists already, and inserting the rest.
import { eq, inArray, like, sql } from 'drizzle-orm';
import type { CommentRow } from '../comments/comments';
import type { Db, Tx } from '@/db/engine/engine';
import { idList, only } from '../sql-parts';
import { comments, posts } from '@/db/schema';

/** The import keys of the posts that were imported from one format. */
export async function postKeysOf(db: Db, format: string): Promise<string[]> {
  const rows = await db
    .select({ key: posts.importKey })
    .from(posts)
    .where(like(posts.importKey, `${format}:%`))
    .orderBy(posts.id);
  return rows.flatMap(({ key }) => key ?? []);
}

export async function postIdByKey(db: Db, key: string): Promise<number | undefined> {
  const [row] = await db.values<[number]>(sql`select id from posts where import_key = ${key}`);
  return row?.[0];
}

export async function commentIdsByKey(db: Db, keys: string[]): Promise<Map<string, number>> {
  if (keys.length === 0) return new Map();
  const rows = await db.values<[string, number]>(sql`select import_key, id from comments where import_key in ${keys}`);
  return new Map(rows);
}

export type KnownComment = Pick<CommentRow, 'importKey' | 'authorName' | 'createdAt' | 'body'>;

export async function commentsByKey(db: Db, keys: string[]): Promise<KnownComment[]> {
  const { importKey, authorName, createdAt, body } = comments;
  return db.select({ importKey, authorName, createdAt, body }).from(comments).where(inArray(importKey, keys));
}

export type ParentComment = Pick<CommentRow, 'id' | 'postId' | 'createdAt'>;

export function parentsById(db: Db, ids: number[]): Promise<ParentComment[]> {
  return db.rows(
    sql`select id, post_id as "postId", created_at as "createdAt" from comments where id in (${idList(ids)})`,
  );
}

export type ImportedRow = Omit<
  CommentRow,
  'id' | 'returnedVersion' | 'authorId' | 'revision' | 'ups' | 'downs' | 'lockedAt' | 'entryId' | 'holdReason'
>;

/** The caller must update the post's count and version, and the search index. */
export async function insertImported(tx: Tx, row: ImportedRow): Promise<number> {
  const inserted = await tx.values<[number]>(sql`
    insert into comments (post_id, parent_id, author_name, status, created_at, edited_at, base_score, pinned_at, version, arrival,
      removed_at, erased_at, import_key, format, html, body, referents)
    values (${row.postId}, ${row.parentId}, ${row.authorName}, ${row.status}, ${row.createdAt}, ${row.editedAt},
      ${row.baseScore}, ${row.pinnedAt}, ${row.version}, ${row.arrival}, ${row.removedAt}, ${row.erasedAt}, ${row.importKey},
      ${row.format}, ${row.html}, ${row.body}, ${row.referents && JSON.stringify(row.referents)})
    returning id`);
  return only(inserted)[0];
}

/** Like `insertImported`, but reuses the erased row that an undone import left. */
export async function refillImported(tx: Tx, id: number, row: ImportedRow): Promise<void> {
  const changes = { ...row, revision: 0, returnedVersion: row.version };
  await tx.update(comments).set(changes).where(eq(comments.id, id));
}

export type TableComment = Pick<CommentRow, 'id' | 'createdAt' | 'body'> & { key: string };

/** The next comments whose import keys begin with `prefix`, in order of id. */
export function commentsOfOrigins(db: Db, prefix: string, afterId: number, limit: number): Promise<TableComment[]> {
  return db.rows(sql`
    select id, import_key as key, created_at as "createdAt", body from comments
    where id > ${afterId} and substr(import_key, 1, ${sql.raw(String(prefix.length))}) = ${prefix}
    order by id limit ${limit}`);
}
