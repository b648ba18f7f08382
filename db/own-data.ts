// All that one member wrote, a batch at a time.
import { and, asc, eq, gt, sql } from 'drizzle-orm';
import type { CommentRow, RevisionRow } from './comments';
import type { Db } from './engine';
import { idList } from './fragments';
import { comments, revisions, votes } from './schema';

export async function commentIdsBy(db: Db, authorId: number): Promise<number[]> {
  const rows = await db.values<[number]>(sql`select id from comments where author_id = ${authorId}`);
  return rows.map(([id]) => id).sort((a, b) => a - b);
}

export async function findComments(db: Db, ids: number[]): Promise<CommentRow[]> {
  return db
    .select()
    .from(comments)
    .where(sql`${comments.id} in (${idList(ids)})`)
    .orderBy(asc(comments.id));
}

export async function revisionsAfter(db: Db, commentId: number, after: number, limit: number): Promise<RevisionRow[]> {
  return db
    .select()
    .from(revisions)
    .where(and(eq(revisions.commentId, commentId), gt(revisions.revision, after)))
    .orderBy(asc(revisions.revision))
    .limit(limit);
}

export async function votesAfter(
  db: Db,
  memberId: number,
  afterCommentId: number,
  limit: number,
): Promise<{ commentId: number; value: number }[]> {
  return db
    .select({ commentId: votes.commentId, value: votes.value })
    .from(votes)
    .where(and(eq(votes.memberId, memberId), gt(votes.commentId, afterCommentId)))
    .orderBy(asc(votes.commentId))
    .limit(limit);
}
