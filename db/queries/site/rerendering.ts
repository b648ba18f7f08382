// Queries for re-rendering: they read stored texts and names in batches, and replace what is derived from them.
import { asc, eq, gt, sql } from 'drizzle-orm';
import { findComment, updateComment, type CommentRow } from '../comments/comments';
import type { Db, Tx } from '@/db/engine/engine';
import { findPostHead, updatePost } from '../posts/posts';
import { comments, members, posts, rerenderings, revisions } from '@/db/schema';
import type { Rerendered } from '@/db/vocabulary';

export type Rerendering = typeof rerenderings.$inferSelect;
export type TextTable = Exclude<Rerendered, 'members'>;

export async function findRerendering(db: Db, subject: Rerendered): Promise<Rerendering | undefined> {
  return (await db.select().from(rerenderings).where(eq(rerenderings.subject, subject)))[0];
}

export async function saveRerendering(tx: Tx, row: Rerendering): Promise<void> {
  await tx.insert(rerenderings).values(row).onConflictDoUpdate({ target: rerenderings.subject, set: row });
}

export interface StoredText extends Pick<CommentRow, 'revision' | 'format' | 'body' | 'html' | 'referents'> {
  /** The id of the post or the comment. */
  id: number;
  authorId: number | null;
  writtenAt: number;
  title?: string;
}

export async function textsAfter(
  db: Db,
  subject: TextTable,
  { lastId, lastRevision }: Rerendering,
  limit: number,
): Promise<StoredText[]> {
  const { revision, format, body, html, referents } = { posts, comments, revisions }[subject];
  const text = { revision, format, body, html, referents };
  if (subject === 'revisions') {
    return db
      .select({ ...text, id: revisions.commentId, authorId: comments.authorId, writtenAt: revisions.writtenAt })
      .from(revisions)
      .innerJoin(comments, eq(comments.id, revisions.commentId))
      .where(sql`(${revisions.commentId}, ${revision}) > (${lastId}, ${lastRevision})`)
      .orderBy(asc(revisions.commentId), asc(revision))
      .limit(limit);
  }
  const table = subject === 'posts' ? posts : comments;
  const { id, authorId, createdAt, editedAt } = table;
  const writtenAt = sql`coalesce(${editedAt}, ${createdAt})`.mapWith(Number);
  return db
    .select({ ...text, id, authorId, writtenAt, ...(subject === 'posts' && { title: posts.title }) })
    .from(table)
    .where(gt(id, lastId ?? 0))
    .orderBy(asc(id))
    .limit(limit);
}

/** Leaves a text alone if it has been edited or erased since it was read. `words` goes into the search index. */
export async function replaceRendering(
  tx: Tx,
  subject: TextTable,
  { id, revision, html, referents }: StoredText,
  words: string,
): Promise<void> {
  const isUnchanged = (row: { revision: number; erasedAt: number | null }): boolean =>
    row.revision === revision && row.erasedAt === null;
  if (subject === 'posts') {
    const post = await findPostHead(tx, id);
    if (post && isUnchanged(post)) await updatePost(tx, id, { html, referents }, words);
  } else if (subject === 'comments') {
    const comment = await findComment(tx, id);
    if (comment && isUnchanged(comment)) await updateComment(tx, comment, { html, referents }, words);
  } else {
    await tx
      .update(revisions)
      .set({ html, referents })
      .where(sql`comment_id = ${id} and revision = ${revision}`);
  }
}

export async function namesAfter(
  db: Db,
  afterId: number,
  limit: number,
): Promise<Pick<typeof members.$inferSelect, 'id' | 'name' | 'nameKey' | 'nameSkeleton'>[]> {
  const { id, name, nameKey, nameSkeleton } = members;
  return db
    .select({ id, name, nameKey, nameSkeleton })
    .from(members)
    .where(gt(id, afterId))
    .orderBy(asc(id))
    .limit(limit);
}
