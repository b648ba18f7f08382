import { and, asc, desc, eq, getTableColumns, gt, isNull, ne } from 'drizzle-orm';
import { engine } from './connection';
import type { Db, Tx } from './engine';
import { idList, only } from './fragments';
import { posts } from './schema';
import { touchPost } from './versions';

export type PostRow = typeof posts.$inferSelect;
export type NewPost = typeof posts.$inferInsert;
/** A post without its text, which can be long. */
export type PostHead = Omit<PostRow, 'body' | 'html'>;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- named only to leave them out
const { body, html, ...headColumns } = getTableColumns(posts);

export async function findPost(db: Db, id: number): Promise<PostRow | undefined> {
  const [row] = await db.select().from(posts).where(eq(posts.id, id));
  return row;
}

export async function findPostHead(db: Db, id: number): Promise<PostHead | undefined> {
  const [row] = await db.select(headColumns).from(posts).where(eq(posts.id, id));
  return row;
}

/** Reads a post and keeps other writers off it and its comments. */
export async function lockPost(tx: Tx, id: number): Promise<PostHead | undefined> {
  await engine().lock(tx, `post ${id}`);
  return findPostHead(tx, id);
}

/**
 * The post with this key, or else with this address. A post that has a key of its own is not found by its address
 * when another key is asked for, so that one page can hold several threads.
 */
export async function findPostOfPage(db: Db, urlKey: string, embedKey: string): Promise<PostHead | undefined> {
  const atAddress = and(eq(posts.urlKey, urlKey), embedKey ? isNull(posts.embedKey) : undefined);
  for (const condition of embedKey ? [eq(posts.embedKey, embedKey), atAddress] : [atAddress]) {
    // Two imports can bring the same page. The published post with the most comments stands for it.
    const [row] = await db
      .select(headColumns)
      .from(posts)
      .where(condition)
      .orderBy(desc(eq(posts.status, 'published')), desc(posts.commentCount), asc(posts.id))
      .limit(1);
    if (row) return row;
  }
  return undefined;
}

export async function hasAnyPost(db: Db): Promise<boolean> {
  return (await db.select({ id: posts.id }).from(posts).limit(1)).length > 0;
}

/** A standing post that the author wrote since the given time, with the same title and text. */
export async function findSamePost(
  db: Db,
  post: Pick<PostRow, 'title' | 'body'> & { authorId: number },
  since: number,
): Promise<PostHead | undefined> {
  const [row] = await db
    .select(headColumns)
    .from(posts)
    .where(
      and(
        eq(posts.authorId, post.authorId),
        gt(posts.createdAt, since),
        ne(posts.status, 'deleted'),
        eq(posts.title, post.title),
        eq(posts.body, post.body),
      ),
    );
  return row;
}

/** `words` is what the search index should hold for it. */
export async function insertPost(tx: Tx, post: NewPost, words: string): Promise<number> {
  const { id } = only(await tx.insert(posts).values(post).returning({ id: posts.id }));
  await engine().search.add(tx, 'posts', [{ id, words }]);
  await touchPost(tx, id);
  return id;
}

export async function updatePost(tx: Tx, id: number, changes: Partial<NewPost>, words?: string): Promise<void> {
  await tx.update(posts).set(changes).where(eq(posts.id, id));
  if (words !== undefined) {
    await engine().search.remove(tx, 'posts', idList([id]));
    await engine().search.add(tx, 'posts', [{ id, words }]);
  }
  await touchPost(tx, id);
}
