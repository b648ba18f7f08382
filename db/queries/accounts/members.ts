import { and, count, desc, eq, gt, inArray, isNull, lte, ne, or, sql, type SQL } from 'drizzle-orm';
import { engine } from '@/db/engine/connection';
import { asciiEmail, spellingsOfEmail } from './email-spellings';
import type { Db, Tx } from '@/db/engine/engine';
import { actingStaffIds } from '../roles';
import { contains, only, type Slice } from '../sql-parts';
import { members } from '@/db/schema';
import { touchSite } from '../posts/versions';
import type { Role } from '@/db/vocabulary';

export type MemberRow = typeof members.$inferSelect;
type NewMember = typeof members.$inferInsert;

async function findWhere(db: Db, condition: SQL | undefined): Promise<MemberRow | undefined> {
  const [row] = await db.select().from(members).where(condition);
  return row;
}

export function findMember(db: Db, id: number): Promise<MemberRow | undefined> {
  return findWhere(db, and(eq(members.id, id), isNull(members.deletedAt)));
}

function isPresentOrBannedGuest(): SQL | undefined {
  const hasIpBan = sql`${members.id} in (select member_id from guest_ips where banned_until > ${Date.now()})`;
  return or(isNull(members.deletedAt), hasIpBan);
}

/** Also finds a guest who has erased their data while a ban covers their IP, so that the ban can be lifted. */
export function findMemberOrBannedGuest(db: Db, id: number): Promise<MemberRow | undefined> {
  return findWhere(db, and(eq(members.id, id), isPresentOrBannedGuest()));
}

/** Earlier releases allowed an account for each spelling of an address. If there are several, an exact match wins. */
export async function findMemberByEmail(db: Db, email: string): Promise<MemberRow | undefined> {
  const rows = await db
    .select()
    .from(members)
    .where(and(inArray(members.email, spellingsOfEmail(email)), isNull(members.deletedAt)))
    .orderBy(members.id);
  return rows.find((row) => row.email === email) ?? rows[0];
}

/**
 * Reads a member, and makes other changes to their account wait until this transaction ends. That covers their
 * sessions, links, identities and tokens too.
 */
export async function lockMember(tx: Tx, id: number): Promise<MemberRow | undefined> {
  await engine().lock(tx, `member ${id}`);
  return findMember(tx, id);
}

/** Like `lockMember`, for the member who has this email address. That is checked again once the lock is held. */
export async function lockMemberByEmail(tx: Tx, email: string): Promise<MemberRow | undefined> {
  const found = await findMemberByEmail(tx, email);
  const member = found && (await lockMember(tx, found.id));
  return member?.email === found?.email ? member : undefined;
}

/** Returns whether the email address is free. If so, no other transaction can take it until this one ends. */
export async function reserveEmail(tx: Tx, email: string): Promise<boolean> {
  await engine().lock(tx, `email ${asciiEmail(email)}`);
  return (await findMemberByEmail(tx, email)) === undefined;
}

/** The forms in which names are compared. */
export interface NameKeys {
  nameKey: string;
  nameSkeleton: string | null;
}

/** The ids of the members who have this name, or one that looks like it. */
export async function holdersOfName(db: Db, { nameKey, nameSkeleton }: NameKeys): Promise<number[]> {
  const skeleton = nameSkeleton ?? nameKey;
  const isAlike = or(inArray(members.nameKey, [nameKey, skeleton]), eq(members.nameSkeleton, skeleton));
  return (await db.select({ id: members.id }).from(members).where(isAlike)).map(({ id }) => id);
}

/** The given keys that match a member's name or its lookalike form. */
export async function takenNameKeys(db: Db, keys: string[]): Promise<string[]> {
  const rows = await db.values<[string]>(sql`
    select name_key from members where name_key in ${keys}
    union all select name_skeleton from members where name_skeleton in ${keys}`);
  return rows.flat();
}

/** Like `reserveEmail`, for a name. A name that `ownerId` already has counts as free. */
export async function reserveName(tx: Tx, keys: NameKeys, ownerId?: number): Promise<boolean> {
  await engine().lock(tx, `names like ${keys.nameSkeleton ?? keys.nameKey}`);
  await engine().lock(tx, `name ${keys.nameKey}`);
  return (await holdersOfName(tx, keys)).every((id) => id === ownerId);
}

export async function findMembersByNameKeys(db: Db, keys: string[]): Promise<MemberRow[]> {
  return keys.length === 0 ? [] : db.select().from(members).where(inArray(members.nameKey, keys));
}

export async function insertMember(tx: Tx, member: NewMember): Promise<MemberRow> {
  const row = only(await tx.insert(members).values(member).returning());
  // Pages must now mark any imported author of the same name.
  if (row.nameKey !== null) await touchSite(tx);
  return row;
}

export async function updateMember(tx: Tx, id: number, changes: Partial<NewMember>): Promise<void> {
  await tx.update(members).set(changes).where(eq(members.id, id));
}

/** The admins who are not banned. */
export async function activeAdminIds(db: Db, now: number): Promise<number[]> {
  const rows = await db
    .select({ id: members.id })
    .from(members)
    .where(and(eq(members.role, 'admin'), or(isNull(members.bannedUntil), lte(members.bannedUntil, now))));
  return rows.map(({ id }) => id);
}

/** The members whose effective role is moderator or admin. */
export async function listStaff(db: Db): Promise<MemberRow[]> {
  const ids = await actingStaffIds(db);
  return ids.length === 0 ? [] : db.select().from(members).where(inArray(members.id, ids)).orderBy(members.id);
}

/** Guests are not counted. */
export async function countMembers(db: Db): Promise<number> {
  const isCounted = and(isNull(members.deletedAt), ne(members.kind, 'guest'));
  return only(await db.select({ total: count() }).from(members).where(isCounted)).total;
}

export interface MemberFilter {
  /** Part of a name key, or a whole email address. */
  part?: string;
  role?: Role;
  bannedAt?: number;
}

export async function listMembers(db: Db, { part, role, bannedAt }: MemberFilter, slice: Slice): Promise<MemberRow[]> {
  const isChosen = and(
    bannedAt ? isPresentOrBannedGuest() : isNull(members.deletedAt),
    part ? matchesPart(part) : undefined,
    role && eq(members.role, role),
    bannedAt ? gt(members.bannedUntil, bannedAt) : undefined,
  );
  return db.select().from(members).where(isChosen).orderBy(desc(members.id)).limit(slice.limit).offset(slice.offset);
}

function matchesPart(part: string): SQL | undefined {
  const emails = spellingsOfEmail(part);
  const isInName = contains(sql`coalesce(name_key, name)`, part);
  return or(isInName, inArray(members.email, emails), inArray(members.contactEmail, emails));
}
