// Queries for reindexing: the progress of each search index, and the texts that remain.
import { sql, type SQL } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import type { Db, IndexRow, SearchIndex, Tx } from '@/db/engine/engine';
import { yieldToEventLoop } from '@/db/engine/batches';
import { indexStates } from '@/db/schema';
import { idList } from '../sql-parts';

export type IndexState = typeof indexStates.$inferSelect;

/** One statement, because it runs on every write of a text. `language` is the site's setting, or empty if unset. */
export async function readIndexing(db: Db): Promise<{ language: string; states: IndexState[] }> {
  const rows = await db.rows<IndexState & { language: string | null }>(sql`
    select language, subject, version, stemming, next_id as "nextId", has_plain_words as "hasPlainWords"
    from (select (select value from settings where name = 'language') as language) site left join index_states on true`);
  return { language: JSON.parse(rows[0]?.language ?? '""'), states: rows.filter(({ subject }) => subject !== null) };
}

export async function saveIndexState(tx: Tx, { subject, nextId, hasPlainWords }: IndexState): Promise<void> {
  await tx.run(
    sql`update index_states set next_id = ${nextId}, has_plain_words = ${hasPlainWords} where subject = ${subject}`,
  );
}

/** Marks every row for reindexing. An index without a state is empty, and needs none. */
export async function startReindexing(
  tx: Tx,
  subject: SearchIndex,
  rules: Pick<IndexState, 'version' | 'stemming'>,
): Promise<void> {
  const nextId = sql`(select coalesce(max(id), 0) from ${sql.raw(subject)})`;
  await tx
    .insert(indexStates)
    .values({ subject, ...rules })
    .onConflictDoUpdate({ target: indexStates.subject, set: { ...rules, nextId } });
}

interface IndexedText {
  id: number;
  /** Empty for a comment. */
  title: string;
  html: string;
}

function readTexts(db: Db, index: SearchIndex, ids: number[]): Promise<IndexedText[]> {
  const title: SQL = index === 'posts' ? sql`title` : sql`''`;
  return db.rows(sql`
    select id, ${title} as title, html from ${sql.raw(index)}
    where id in (${idList(ids)}) and erased_at is null order by id desc`);
}

/** The next batch of texts that are not erased, from `highestId` down. It is empty only if there are none. */
export async function textsUpTo(
  db: Db,
  index: SearchIndex,
  highestId: number,
  max: { rows: number; bytes: number },
): Promise<IndexedText[]> {
  const sizes = await db.values<[id: number, bytes: number]>(sql`
    select id, octet_length(html) from ${sql.raw(index)}
    where id <= ${highestId} and erased_at is null order by id desc limit ${max.rows}`);
  if (sizes.length === 0) return [];
  let total = 0;
  const ids = sizes.filter(([, bytes], place) => (total += bytes) <= max.bytes || place === 0).map(([id]) => id);
  const texts = await readTexts(db, index, ids);
  return texts.length > 0 ? texts : textsUpTo(db, index, highestId, max);
}

/** Skips a text that was edited or erased after it was read, because that change has already updated the index. */
export async function replaceEntries(tx: Tx, index: SearchIndex, read: IndexedText[], rows: IndexRow[]): Promise<void> {
  if (rows.length === 0) return;
  const readIds = read.map(({ id }) => id);
  const ids = (await readTexts(tx, index, readIds))
    .filter(({ id, title, html }) => read.some((text) => text.id === id && text.title === title && text.html === html))
    .map(({ id }) => id);
  if (ids.length === 0) return;
  await engine().search.remove(tx, index, idList(ids));
  await yieldToEventLoop();
  // SQLite's index writes a new segment whenever an id is lower than the one before.
  await engine().search.add(tx, index, rows.filter(({ id }) => ids.includes(id)).reverse());
}
