// A member's effective role. `members.role` is the role that they were given, and counts only in managing their account.
import { sql } from 'drizzle-orm';
import type { Db } from '../engine/engine';
import type { Role } from '../vocabulary';

/** The end of a permanent ban: the last day that has a four-digit year. */
export const FOREVER = Date.UTC(9999, 11, 31);

/**
 * Until when the role of the member `m` is suspended, or null. A ban suspends it, and so does the lack of a second
 * factor while the setting `staffSecondFactor` requires one.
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

/** The ids of those who can act as a moderator or an admin now. */
export async function actingStaffIds(db: Db): Promise<number[]> {
  // The condition is written out in full, so that the planner can use the index of staff.
  const rows = await db.values<[number, Role, number | null]>(
    sql`select m.id, m.role, ${sql.raw(ROLE_SUSPENDED_UNTIL)} from members m where m.role <> 'member'`,
  );
  return rows.flatMap(([id, role, suspendedUntil]) => (effectiveRole(role, suspendedUntil) === 'member' ? [] : id));
}
