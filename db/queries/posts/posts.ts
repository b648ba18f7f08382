import { and, asc, desc, eq, getTableColumns, gt, inArray, isNull, ne, sql, type SQL } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { commentsByOthers, idList, only } from '../sql-parts';
import { IS_LISTED } from '../visibility';
import { posts } from '@/db/schema';
import { touchPost } from './versions';
import { yieldToEventLoop } from '@/db/engine/batches';

export type PostRow = typeof posts.$inferSelect;
export type NewPost = typeof posts.$inferInsert;
/** A post without its text, which can be long. */
export type PostHead = Omit<PostRow, 'body' | 'html' | 'referents'>;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- named only to leave them out
const { body, html, referents, ...headColumns } = getTableColumns(posts);

export async function findPost(db: Db, id: number): Promise<PostRow | undefined> {
  const [row] = await db.select().from(posts).where(eq(posts.id, id));
  return row;
}

export async function findPostHead(db: Db, id: number): Promise<PostHead | undefined> {
  const [row] = await db.select(headColumns).from(posts).where(eq(posts.id, id));
  return row;
}

export async function findPostHeads(db: Db, ids: number[]): Promise<PostHead[]> {
  return db
    .select(headColumns)
    .from(posts)
    .where(sql`${posts.id} in (${idList(ids)})`)
    .orderBy(asc(posts.id));
}

export async function postIdsBy(db: Db, authorId: number): Promise<number[]> {
  return (await db.values<[number]>(sql`select id from posts where author_id = ${authorId} order by id`)).flat();
}

/** Reads a post, and locks it and its comments against other writers. */
export async function lockPost(tx: Tx, id: number): Promise<PostHead | undefined> {
  await engine().lock(tx, `post ${id}`);
  return findPostHead(tx, id);
}

/** Two imports can create posts for one page, or for one path on each of several sites. */
const MAX_CANDIDATES = 20;

function bestFirst(db: Db, condition: SQL | undefined): Promise<PostHead[]> {
  return db
    .select(headColumns)
    .from(posts)
    .where(condition)
    .orderBy(desc(eq(posts.status, 'published')), desc(posts.commentCount), asc(posts.id))
    .limit(MAX_CANDIDATES);
}

/** Published posts come first, and among those the one with the most comments. */
export function postsWithEmbedKey(db: Db, embedKey: string): Promise<PostHead[]> {
  return bestFirst(db, eq(posts.embedKey, embedKey));
}

/** Ordered like `postsWithEmbedKey`. `withoutEmbedKey` skips posts that have an embed key. */
export function postsWithUrlKeys(db: Db, urlKeys: string[], withoutEmbedKey = false): Promise<PostHead[]> {
  // With "is null", SQLite would walk the index of embed keys, where most posts have none.
  const hasNoKey = sql`coalesce(${posts.embedKey}, '') = ''`;
  return bestFirst(db, and(inArray(posts.urlKey, urlKeys), withoutEmbedKey ? hasNoKey : undefined));
}

export async function hasAnyPost(db: Db): Promise<boolean> {
  return (await db.select({ id: posts.id }).from(posts).limit(1)).length > 0;
}

/** Comparing texts means reading them, so only this many of an author's latest posts are compared. */
const MAX_COMPARED = 20;

/** The author's undeleted posts since the given time that have exactly this text, and this title if one is given. */
export async function findSamePosts(
  db: Db,
  { authorId, title, body }: { authorId: number; title?: string; body: string },
  since: number,
): Promise<PostHead[]> {
  const isCandidate = and(
    eq(posts.authorId, authorId),
    gt(posts.createdAt, since),
    ne(posts.status, 'deleted'),
    isNull(posts.textRemovedAt),
    title === undefined ? undefined : eq(posts.title, title),
  );
  const latest = sql`select id from posts where ${isCandidate} order by created_at desc limit ${MAX_COMPARED}`;
  return db
    .select(headColumns)
    .from(posts)
    .where(sql`${posts.id} in (${latest}) and ${posts.body} = ${body}`);
}

export async function hasListedPost(db: Db, authorId: number): Promise<boolean> {
  return (await db.values(sql`select 1 from posts where author_id = ${authorId} and ${IS_LISTED} limit 1`)).length > 0;
}

/** Whether the thread has a comment by anyone but this member, in any status, that has not been erased. */
export async function hasCommentsByOthers(db: Db, postId: number, memberId: number | null): Promise<boolean> {
  const rows = await db.values(sql`${commentsByOthers(postId, memberId)} limit 1`);
  return rows.length > 0;
}

/** `words` goes into the search index. */
export async function insertPost(tx: Tx, post: NewPost, words: string): Promise<number> {
  const { id } = only(await tx.insert(posts).values(post).returning({ id: posts.id }));
  await engine().search.add(tx, 'posts', [{ id, words }]);
  await touchPost(tx, id);
  return id;
}

export async function updatePost(tx: Tx, id: number, changes: Partial<NewPost>, words?: string): Promise<void> {
  await tx.update(posts).set(changes).where(eq(posts.id, id));
  if (words !== undefined) {
    // For a post of the maximum size, each of these steps takes a noticeable time.
    await yieldToEventLoop();
    await engine().search.remove(tx, 'posts', idList([id]));
    await yieldToEventLoop();
    await engine().search.add(tx, 'posts', [{ id, words }]);
  }
  await touchPost(tx, id);
}
