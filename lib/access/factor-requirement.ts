// Enforces the setting `staffSecondFactor`. It is checked on each request, so no sign-in method can bypass it.
import { reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import type { MemberRow } from '@/db/queries/accounts/members';
import { findEffectiveRole } from '@/db/queries/roles';
import { toViewer, type Viewer } from './viewer';
import { loadSettings } from '../core/settings/settings';

export async function needsSecondFactor(db: Db, { role }: MemberRow): Promise<boolean> {
  return role !== 'member' && (await loadSettings(db)).staffSecondFactor === 'required';
}

/** The viewer for a session or an API token, with the member's effective role. */
export async function actingViewer(member: MemberRow): Promise<Viewer> {
  const viewer = { ...toViewer(member), role: await findEffectiveRole(reader(), member) };
  return viewer.role === member.role || viewer.ban ? viewer : { ...viewer, withheldRole: member.role };
}
