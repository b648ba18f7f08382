// The setting `staffSecondFactor`. It is applied to each request, and not at sign-in, so no way in can go round it.
import { reader } from '@/db/connection';
import type { Db } from '@/db/engine';
import type { MemberRow } from '@/db/members';
import { findEffectiveRole } from '@/db/roles';
import { toViewer, type Viewer } from '../accounts/viewer';
import { loadSettings } from '../site/settings';

export async function needsSecondFactor(db: Db, { role }: MemberRow): Promise<boolean> {
  return role !== 'member' && (await loadSettings(db)).staffSecondFactor === 'required';
}

/** The member behind a session or an API token, with only the role that they may use. */
export async function actingViewer(member: MemberRow): Promise<Viewer> {
  const viewer = { ...toViewer(member), role: await findEffectiveRole(reader(), member) };
  return viewer.role === member.role || viewer.ban ? viewer : { ...viewer, withheldRole: member.role };
}
