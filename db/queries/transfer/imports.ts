// The list of past imports.
import { and, desc, eq, sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { imports } from '@/db/schema';
import { only, type Slice } from '../sql-parts';

export type ImportRow = typeof imports.$inferSelect;
export type NewImport = typeof imports.$inferInsert;

export async function insertImport(tx: Tx, row: NewImport): Promise<ImportRow> {
  return only(await tx.insert(imports).values(row).returning());
}

export async function updateImport(tx: Tx, id: number, changes: Partial<NewImport>): Promise<void> {
  await tx.update(imports).set(changes).where(eq(imports.id, id));
}

export async function findImport(db: Db, id: number): Promise<ImportRow | undefined> {
  const [row] = await db.select().from(imports).where(eq(imports.id, id));
  return row;
}

/** Newest first. */
export function listImports(db: Db, { limit, offset }: Slice): Promise<ImportRow[]> {
  return db.select().from(imports).orderBy(desc(imports.id)).limit(limit).offset(offset);
}

export function undoneImports(db: Db): Promise<ImportRow[]> {
  return db.select().from(imports).where(eq(imports.status, 'undone'));
}

export function unfinishedImports(db: Db, origin: string): Promise<ImportRow[]> {
  return db
    .select()
    .from(imports)
    .where(and(eq(imports.status, 'unfinished'), eq(imports.origin, origin)));
}

/** The distinct origins of all imports, oldest first. */
export async function importOrigins(db: Db): Promise<string[]> {
  return (await db.values<[string]>(sql`select origin from imports group by origin order by min(id)`)).flat();
}

/** The next import keys, in the order of their index. */
export function importKeysAfter(
  db: Db,
  table: 'posts' | 'comments',
  after: string,
  limit: number,
): Promise<[key: string, id: number][]> {
  return db.values(sql`
    select import_key, id from ${sql.raw(table)}
    where import_key is not null and import_key > ${after} order by import_key limit ${limit}`);
}
