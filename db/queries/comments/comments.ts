import { desc, eq, inArray, sql } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { idList, only, type Slice } from '../sql-parts';
import { comments, revisions } from '@/db/schema';
import { touchPost } from '../posts/versions';
import { IS_COMMENT_ACTIVE } from '../visibility';

export type CommentRow = typeof comments.$inferSelect;
type NewComment = typeof comments.$inferInsert;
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

/** Also updates the post's count and version. `words` goes into the search index. */
export async function insertComment(tx: Tx, comment: NewComment, words: string): Promise<CommentRow> {
  const isVisible = comment.status === 'visible';
  const version = await touchPost(tx, comment.postId, isVisible ? { countChange: 1, activeAt: comment.createdAt } : {});
  const values = { ...comment, version, arrival: isVisible ? version : null };
  const row = only(await tx.insert(comments).values(values).returning());
  await engine().search.add(tx, 'comments', [{ id: row.id, words }]);
  return row;
}

/** Also updates the post's count and version. Pass `words` when the text changes. */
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

type SameText = Pick<CommentRow, 'id' | 'postId' | 'parentId' | 'authorId' | 'status' | 'createdAt'>;

/** Limits how many texts are read for the comparison. This is an hour's writing at the default rate limit. */
const MAX_COMPARED = 600;

/** The authors' visible or pending comments since the given time that have exactly this text, newest first. */
export function findSameText(db: Db, authorIds: number[], body: string, since: number): Promise<SameText[]> {
  return db.rows(sql`
    select c.id, post_id as "postId", parent_id as "parentId", author_id as "authorId", status, created_at as "createdAt"
    from (
      select id from comments where author_id in (${idList(authorIds)}) and created_at > ${since}
      order by created_at desc limit ${MAX_COMPARED}
    ) latest cross join comments c
    where c.id = latest.id and ${sql.raw(IS_COMMENT_ACTIVE)} and body = ${body} order by c.id desc`);
}

/** Whether the member has a comment that is visible, or was until an edit got it held. */
export async function hasAcceptedComment(db: Db, authorId: number): Promise<boolean> {
  const rows = await db.values(sql`
    select 1 from comments c where author_id = ${authorId} and arrival is not null and ${sql.raw(IS_COMMENT_ACTIVE)} limit 1`);
  return rows.length > 0;
}

export async function insertRevision(tx: Tx, revision: RevisionRow): Promise<void> {
  await tx.insert(revisions).values(revision);
}

/** Newest first. */
export async function listRevisions(
  db: Db,
  commentId: number,
  slice: Slice,
): Promise<Pick<RevisionRow, 'revision' | 'writtenAt' | 'html'>[]> {
  const { revision, writtenAt, html } = revisions;
  return db
    .select({ revision, writtenAt, html })
    .from(revisions)
    .where(eq(revisions.commentId, commentId))
    .orderBy(desc(revision))
    .limit(slice.limit)
    .offset(slice.offset);
}

export async function countRevisions(db: Db, commentId: number): Promise<number> {
  return only(await db.values<[number]>(sql`select count(*) from revisions where comment_id = ${commentId}`))[0];
}
