// Threads written straight to the database, past the rate limits.
import { sql } from 'drizzle-orm';
import { findComment, insertComment } from '@/db/queries/comments/comments';
import { reader, transaction } from '@/db/engine/connection';
import { findPostHead } from '@/db/queries/posts/posts';
import { writeSettings } from '@/db/queries/site/settings';
import { touchPost } from '@/db/queries/posts/versions';
import type { Viewer } from '@/lib/access/viewer';
import { commentContent } from '@/lib/text/content';
import { addPost } from '@/lib/posts/write';
import { indexedWords } from '@/lib/text/words/words';
import type { Settings } from '@/lib/core/settings/settings';

export function seedPost(author?: Viewer, columns = {}) {
  const post = { title: 'A test post', body: 'Its text.', status: 'published', authorId: author?.id } as const;
  return transaction((tx) => addPost(tx, { ...post, ...columns }));
}

/** `author` is a member, or the name of an imported author. */
export async function seedComment(
  postId: number,
  parentId: number | null,
  author: Viewer | string,
  body: string,
  columns = {},
) {
  const by = typeof author === 'string' ? { authorName: author } : { authorId: author.id };
  const content = commentContent(body);
  const comment = { postId, parentId, ...by, ...content, status: 'visible', createdAt: Date.now() } as const;
  return (await transaction((tx) => insertComment(tx, { ...comment, ...columns }, indexedWords(content.html)))).id;
}

/**
 * Many visible comments, not indexed for search. `parentOf` gives an earlier comment's index, or null for `under`.
 * Returns their ids.
 */
export function seedMany(
  postId: number,
  total: number,
  parentOf: (index: number) => number | null,
  under: number | null = null,
) {
  return transaction(async (tx) => {
    const version = await touchPost(tx, postId, { countChange: total });
    const ids: number[] = [];
    const row = (index: number) => {
      const parent = parentOf(index);
      const text = `Comment number ${index}.`;
      // This transaction runs alone, so the ids follow the first one without a gap.
      return sql`(${postId}, ${parent === null ? under : (ids[0] ?? 0) + parent}, ${`Writer ${index % 7}`}, 'visible',
        ${Date.now()}, ${version}, ${version}, ${text}, ${`<p>${text}</p>`})`;
    };
    while (ids.length < total) {
      const length = ids.length === 0 ? 1 : Math.min(500, total - ids.length);
      const rows = Array.from({ length }, (_, offset) => row(ids.length + offset));
      const inserted = await tx.values<[number]>(sql`
        insert into comments (post_id, parent_id, author_name, status, created_at, version, arrival, body, html)
        values ${sql.join(rows, sql`, `)} returning id`);
      ids.push(...inserted.flat().sort((a, b) => a - b));
    }
    return ids;
  });
}

export const CHAIN = (index: number) => (index === 0 ? null : index - 1);
export const FLAT = () => null;
/** One root, under which every comment has up to three replies. */
export const BUSH = (index: number) => (index === 0 ? null : Math.floor((index - 1) / 3));

export function setSettings(settings: Partial<Settings>) {
  return transaction((tx) => writeSettings(tx, settings));
}

export async function countOf(postId: number) {
  return (await findPostHead(reader(), postId))?.commentCount;
}

export async function rowOf(commentId: number) {
  const row = await findComment(reader(), commentId);
  if (!row) throw new Error(`Comment ${commentId} does not exist`);
  return row;
}
