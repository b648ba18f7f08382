import { and, asc, desc, eq, gt, inArray, isNotNull, sql } from 'drizzle-orm';
import { engine } from './connection';
import type { Db, Tx } from './engine';
import { idList, only } from './fragments';
import { comments, revisions } from './schema';
import { touchPost } from './versions';

export type CommentRow = typeof comments.$inferSelect;
export type NewComment = typeof comments.$inferInsert;
export type RevisionRow = typeof revisions.$inferSelect;

export async function findComment(db: Db, id: number): Promise<CommentRow | undefined> {
  const [row] = await db.select().from(comments).where(eq(comments.id, id));
  return row;
}

export async function postIdOfComment(db: Db, id: number): Promise<number | undefined> {
  const [row] = await db.values<[number]>(sql`select post_id from comments where id = ${id}`);
  return row?.[0];
}

export async function findSources(
  db: Db,
  ids: number[],
): Promise<Pick<CommentRow, 'id' | 'body' | 'format' | 'revision'>[]> {
  const { id, body, format, revision } = comments;
  return db.select({ id, body, format, revision }).from(comments).where(inArray(id, ids));
}

/** Also keeps the post's count and version. `words` is what the search index should hold. */
export async function insertComment(tx: Tx, comment: NewComment, words: string): Promise<CommentRow> {
  const isVisible = comment.status === 'visible';
  const version = await touchPost(tx, comment.postId, isVisible ? { countChange: 1, activeAt: comment.createdAt } : {});
  const values = { ...comment, version, arrival: isVisible ? version : null };
  const row = only(await tx.insert(comments).values(values).returning());
  await engine().search.add(tx, 'comments', [{ id: row.id, words }]);
  return row;
}

/** Also keeps the post's count and version. Give `words` when the text changes. */
export async function updateComment(
  tx: Tx,
  comment: CommentRow,
  changes: Partial<NewComment>,
  words?: string,
): Promise<void> {
  const countChange = Number((changes.status ?? comment.status) === 'visible') - Number(comment.status === 'visible');
  const version = await touchPost(tx, comment.postId, { countChange });
  await tx
    .update(comments)
    .set({ ...changes, version })
    .where(eq(comments.id, comment.id));
  if (words !== undefined) {
    await engine().search.remove(tx, 'comments', idList([comment.id]));
    await engine().search.add(tx, 'comments', [{ id: comment.id, words }]);
  }
}

export type SameText = Pick<CommentRow, 'id' | 'postId' | 'parentId' | 'status' | 'createdAt'>;

/** The author's standing comments since the given time that have exactly this text, newest first. */
export async function findSameText(db: Db, authorId: number, body: string, since: number): Promise<SameText[]> {
  const { id, postId, parentId, status, createdAt } = comments;
  return db
    .select({ id, postId, parentId, status, createdAt })
    .from(comments)
    .where(
      and(
        eq(comments.authorId, authorId),
        gt(createdAt, since),
        inArray(status, ['visible', 'pending']),
        eq(comments.body, body),
      ),
    )
    .orderBy(desc(id));
}

/** Whether readers can see a comment of this member's, or could until the member edited it. */
export async function hasAcceptedComment(db: Db, authorId: number): Promise<boolean> {
  const rows = await db
    .select({ id: comments.id })
    .from(comments)
    .where(
      and(
        eq(comments.authorId, authorId),
        isNotNull(comments.arrival),
        inArray(comments.status, ['visible', 'pending']),
      ),
    )
    .limit(1);
  return rows.length > 0;
}

export async function insertRevision(tx: Tx, revision: RevisionRow): Promise<void> {
  await tx.insert(revisions).values(revision);
}

export async function listRevisions(db: Db, commentId: number): Promise<RevisionRow[]> {
  return db.select().from(revisions).where(eq(revisions.commentId, commentId)).orderBy(asc(revisions.revision));
}
