// All that one member wrote.
import { asc, eq, getTableColumns } from 'drizzle-orm';
import type { CommentRow, RevisionRow } from './comments';
import type { Db } from './engine';
import type { PostRow } from './posts';
import { comments, flags, posts, revisions, votes } from './schema';

export async function postsBy(db: Db, authorId: number): Promise<PostRow[]> {
  return db.select().from(posts).where(eq(posts.authorId, authorId)).orderBy(asc(posts.id));
}

export async function commentsBy(db: Db, authorId: number): Promise<CommentRow[]> {
  return db.select().from(comments).where(eq(comments.authorId, authorId)).orderBy(asc(comments.id));
}

export async function revisionsBy(db: Db, authorId: number): Promise<RevisionRow[]> {
  return db
    .select(getTableColumns(revisions))
    .from(revisions)
    .innerJoin(comments, eq(comments.id, revisions.commentId))
    .where(eq(comments.authorId, authorId))
    .orderBy(asc(revisions.commentId), asc(revisions.revision));
}

export async function votesBy(db: Db, memberId: number): Promise<(typeof votes.$inferSelect)[]> {
  return db.select().from(votes).where(eq(votes.memberId, memberId));
}

export async function flagsBy(db: Db, memberId: number): Promise<(typeof flags.$inferSelect)[]> {
  return db.select().from(flags).where(eq(flags.memberId, memberId));
}
