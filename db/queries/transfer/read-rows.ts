// Reads whole tables a page at a time, in an order that is the same on every engine.
import { eq, sql, type Column, type SQL } from 'drizzle-orm';
import type { Db } from '@/db/engine/engine';
import { comments } from '@/db/schema';
import type { ExportedTable } from './tables';

/** Rows per page. A page of the longest posts, or of the largest images, must fit in memory. */
const PAGE = { texts: 200, images: 10 };

export type TableRow = Record<string, unknown>;

export function readRows(db: Db, from: ExportedTable): AsyncIterable<TableRow> {
  if (from.key.some((name) => from.columns[name]?.dataType === 'string')) return sortedInMemory(db, from);
  return from.table === comments ? parentsFirst(db, from) : byKey(db, from);
}

function select(db: Db, { table, columns }: ExportedTable, where?: SQL) {
  return db
    .select(columns as Record<string, typeof comments.id>)
    .from(table)
    .where(where);
}

/** Engines collate text differently. Only small tables have text for a key. */
async function* sortedInMemory(db: Db, from: ExportedTable): AsyncGenerator<TableRow> {
  const keyOf = (row: TableRow): string => from.key.map((name) => row[name]).join('\0');
  yield* (await select(db, from)).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

async function* byKey(db: Db, from: ExportedTable): AsyncGenerator<TableRow> {
  const key = from.key
    .map((name) => from.columns[name] as Column)
    .map((column) => (column.notNull ? sql`${column}` : sql`coalesce(${column}, 0)`));
  const limit = from.binaryColumn ? PAGE.images : PAGE.texts;
  let after: SQL | undefined;
  for (;;) {
    const rows = await select(db, from, after)
      .orderBy(...key)
      .limit(limit);
    yield* rows;
    const last = rows[limit - 1];
    if (!last) return;
    after = sql`(${sql.join(key, sql`, `)}) > ${from.key.map((name) => last[name] ?? 0)}`;
  }
}

/**
 * In order of id, except that a comment moved under a newer one comes after that parent. Only those comments' ids are
 * kept in memory.
 */
async function* parentsFirst(db: Db, from: ExportedTable): AsyncGenerator<TableRow> {
  const repliesWaiting = new Map<number, number[]>();
  const waiting = new Set<number>();
  for await (const row of byKey(db, from)) {
    const { id, parentId } = row as { id: number; parentId: number | null };
    if (parentId !== null && (parentId >= id || waiting.has(parentId))) {
      const replies = repliesWaiting.get(parentId) ?? [];
      repliesWaiting.set(parentId, replies);
      replies.push(id);
      waiting.add(id);
      continue;
    }
    yield row;
    const released = [id];
    for (const parent of released) {
      for (const reply of repliesWaiting.get(parent) ?? []) {
        yield* await select(db, from, eq(comments.id, reply));
        waiting.delete(reply);
        released.push(reply);
      }
      repliesWaiting.delete(parent);
    }
  }
  const [lost] = waiting;
  if (lost) throw new Error(`Comment ${lost} has no path to the top of its thread. Run "thicket check".`);
}
