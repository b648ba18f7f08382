// Replaces an empty site with an exported one.
import { getTableColumns, isNotNull, isNull, ne, or, sql, type SQL } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import { engine } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { factorsOf, type Factors } from '../accounts/factors';
import type { MemberRow } from '../accounts/members';
import { comments, members, posts, sessions } from '@/db/schema';
import { REFERENCES } from '@/db/tables';
import type { SessionRow } from '../accounts/sessions';
import type { TableRow } from './read-rows';
import { EXPORTED, type ExportedTable } from './tables';

export const SAMPLE_KEY = 'sample';

/** Whether the site has ever had a post other than the sample. */
export async function hasOwnPost(db: Db): Promise<boolean> {
  const isOwnPost = or(isNull(posts.importKey), ne(posts.importKey, SAMPLE_KEY));
  return (await db.select({ id: posts.id }).from(posts).where(isOwnPost).limit(1)).length > 0;
}

/** Whether the site holds only the unchanged sample post and at most one member, who is an admin. */
export async function isEmptySite(db: Db): Promise<boolean> {
  if (await hasOwnPost(db)) return false;
  const written = await db.select({ id: comments.id }).from(comments).where(isNotNull(comments.authorId)).limit(1);
  const people = await db.select({ role: members.role }).from(members).limit(2);
  return written.length === 0 && people.length <= 1 && people.every(({ role }) => role === 'admin');
}

/** The one member of an empty site, if it has one. */
export async function findFirstAdmin(db: Db): Promise<MemberRow | undefined> {
  return (await db.select().from(members).limit(1))[0];
}

/**
 * Empties every exported table, and deletes the rows of other tables that refer to them. Returns the site's one member,
 * if any, with their sessions and second factors.
 */
export async function clearSite(tx: Tx): Promise<{ admin?: MemberRow; sessions: SessionRow[]; factors: Factors }> {
  const admin = await findFirstAdmin(tx);
  const signedIn = await tx.select().from(sessions);
  const factors = await factorsOf(tx, admin?.id ?? 0);
  const exported = new Set(EXPORTED.map(({ name }) => name));
  for (const { table, column, to } of REFERENCES) {
    if (!exported.has(table) && exported.has(to))
      await tx.run(sql.raw(`delete from ${table} where ${column} is not null`));
  }
  await engine().search.remove(tx, 'comments', sql`select id from comments`);
  await engine().search.remove(tx, 'posts', sql`select id from posts`);
  for (const { table } of EXPORTED.toReversed()) await tx.delete(table);
  // Post ids and versions are about to be reused, so every cached page must expire.
  await tx.run(sql`update counters set value = value + 1`);
  return { admin, sessions: signedIn, factors };
}

/** The start of an insert statement, cached by table and columns. */
const heads = new Map<string, SQL>();

/** A column that the row lacks gets its default. This is raw SQL because Drizzle's builder is several times slower. */
export async function insertRow(tx: Tx, { name, table }: ExportedTable, row: TableRow): Promise<void> {
  const columns = getTableColumns(table);
  const names = Object.keys(row);
  const shape = `${name} ${names.join()}`;
  const head =
    heads.get(shape) ?? sql.raw(`insert into ${name} (${names.map((column) => `"${toSnakeCase(column)}"`).join()})`);
  heads.set(shape, head);
  const values = names.map((column) => (row[column] === null ? null : columns[column]?.mapToDriverValue(row[column])));
  await tx.run(sql`${head} values ${values}`);
}

/** Whether a statement failed because a row repeats a key or refers to a missing row. */
export function isConstraintError(error: unknown): boolean {
  return error instanceof Error && /constraint/i.test(error.message);
}

export async function urlOfPost(db: Db, postId: number): Promise<string | null | undefined> {
  return (await db.values<[string | null]>(sql`select url from posts where id = ${postId}`))[0]?.[0];
}

export async function restoreSessions(tx: Tx, rows: SessionRow[], memberId: number): Promise<void> {
  for (const row of rows) await tx.insert(sessions).values({ ...row, memberId });
}

/** Whether the site has a row with this id and time, as it does if the export came from here or was imported whole. */
export async function hasTwin(db: Db, kind: 'posts' | 'comments', id: number, createdAt: number): Promise<boolean> {
  const rows = await db.values(sql`select 1 from ${sql.raw(kind)} where id = ${id} and created_at = ${createdAt}`);
  return rows.length > 0;
}
