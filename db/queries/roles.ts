// A member's effective role. `members.role` is the assigned role, which is used only to manage their account.
import { sql } from 'drizzle-orm';
import type { Db } from '../engine/engine';
import type { Role } from '../vocabulary';

/** The end of a permanent ban: the last day that has a four-digit year. */
export const FOREVER = Date.UTC(9999, 11, 31);

/**
 * The time until which the role of the member `m` is suspended, or null. A ban suspends it, and so does the lack of a
 * second factor while the setting `staffSecondFactor` requires one.
 */
export const ROLE_SUSPENDED_UNTIL = `case
  when m.role is null or m.role = 'member' then null
  when exists (select 1 from settings where settings.name = 'staffSecondFactor' and settings.value = '"required"')
    and not exists (select 1 from authenticators where member_id = m.id)
    and not exists (select 1 from passkeys where member_id = m.id) then ${FOREVER}
  else m.banned_until end`;

/** The role that counts for permissions, mail, notices and badges. */
export function effectiveRole(role: Role, suspendedUntil: number | null): Role {
  return suspendedUntil !== null && suspendedUntil > Date.now() ? 'member' : role;
}

export async function findEffectiveRole(db: Db, { id, role }: { id: number; role: Role }): Promise<Role> {
  if (role === 'member') return role;
  const [row] = await db.values<[Role, number | null]>(
    sql`select m.role, ${sql.raw(ROLE_SUSPENDED_UNTIL)} from members m where m.id = ${id}`,
  );
  return row ? effectiveRole(...row) : 'member';
}

/** The ids of the members whose effective role is moderator or admin. */
export async function actingStaffIds(db: Db): Promise<number[]> {
  // The condition must match that of the partial index `members_staff` literally.
  const rows = await db.values<[number, Role, number | null]>(
    sql`select m.id, m.role, ${sql.raw(ROLE_SUSPENDED_UNTIL)} from members m where m.role <> 'member'`,
  );
  return rows.flatMap(([id, role, suspendedUntil]) => (effectiveRole(role, suspendedUntil) === 'member' ? [] : id));
}
