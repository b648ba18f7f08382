// Reads everything that one member wrote, in batches.
import { and, asc, eq, gt, sql } from 'drizzle-orm';
import type { CommentRow, RevisionRow } from '../comments/comments';
import type { Db } from '@/db/engine/engine';
import { comments, revisions, votes } from '@/db/schema';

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
