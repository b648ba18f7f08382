import { and, eq, inArray, sql } from 'drizzle-orm';
import type { CommentRow } from '../comments/comments';
import type { Db } from '@/db/engine/engine';
import { comments, members } from '@/db/schema';
import type { AccountKind } from '@/db/vocabulary';

export type CommentText = Pick<CommentRow, 'id' | 'status' | 'authorId' | 'format' | 'body' | 'html'> & {
  author: string | null;
  authorKind: AccountKind | null;
};

/** The given comments with their source, except any that are not in the post. */
export async function readTexts(db: Db, postId: number, ids: number[]): Promise<CommentText[]> {
  const { id, status, authorId, format, body, html } = comments;
  const author = sql<string | null>`coalesce(${members.name}, ${comments.authorName})`;
  // Adding 0 keeps the planner from scanning the whole post instead of looking the ids up.
  return db
    .select({ id, status, authorId, format, body, html, author, authorKind: members.kind })
    .from(comments)
    .leftJoin(members, eq(members.id, authorId))
    .where(and(inArray(id, ids), sql`${comments.postId} + 0 = ${postId}`));
}
