// The queries behind a member's download of their own data.
import { and, asc, eq, gt, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { CommentRow, RevisionRow } from '../comments/comments';
import type { Db } from '@/db/engine/engine';
import { splitColumns } from '@/db/policies';
import { comments, revisions } from '@/db/schema';
import { REFERENCES } from '@/db/tables';

/** Oldest first. */
export async function commentsAfter(
  db: Db,
  authorId: number,
  after: CommentRow | undefined,
  limit: number,
): Promise<CommentRow[]> {
  const { id, createdAt } = comments;
  const isLater =
    after && sql`${createdAt} >= ${after.createdAt} and (${createdAt} > ${after.createdAt} or ${id} > ${after.id})`;
  return db
    .select()
    .from(comments)
    .where(and(eq(comments.authorId, authorId), isLater))
    .orderBy(asc(createdAt), asc(id))
    .limit(limit);
}

export async function revisionsAfter(db: Db, commentId: number, after: number, limit: number): Promise<RevisionRow[]> {
  return db
    .select()
    .from(revisions)
    .where(and(eq(revisions.commentId, commentId), gt(revisions.revision, after)))
    .orderBy(asc(revisions.revision))
    .limit(limit);
}

/** Loads each batch from the last row of the one before. */
export async function* inBatches<Row>(load: (after?: Row) => Promise<Row[]>): AsyncGenerator<Row> {
  for (let rows = await load(); rows.length > 0; rows = await load(rows.at(-1))) yield* rows;
}

/** The fields that the registry's `download` policies declare. */
export async function registeredLists(db: Db, memberId: number): Promise<Record<'idLists' | 'rowLists', object>> {
  const idLists: Record<string, unknown> = {};
  const rowLists: Record<string, unknown> = {};
  for (const { table, column, download } of REFERENCES.filter((reference) => reference.to === 'members')) {
    if (download === 'none' || 'custom' in download) continue;
    const names = splitColumns('ids' in download ? download.ids : download.rows);
    const list = names.map((name) => `"${toSnakeCase(name)}" as "${name}"`).join(', ');
    const select = sql`select ${sql.raw(list)} from ${sql.raw(table)} where ${sql.raw(column)} = ${memberId}`;
    if ('ids' in download) {
      idLists[download.as] = (await db.values(sql`${select} order by 1`)).flat();
    } else if (download.batchSize) {
      const [key = ''] = names;
      rowLists[download.as] = inBatches<Record<string, unknown>>((after) => {
        const isLater = after ? sql`${sql.identifier(toSnakeCase(key))} > ${after[key]}` : sql`true`;
        return db.rows(sql`${select} and ${isLater} order by 1 limit ${download.batchSize}`);
      });
    } else {
      rowLists[download.as] = await db.rows(sql`${select} order by 1`);
    }
  }
  return { idLists, rowLists };
}
