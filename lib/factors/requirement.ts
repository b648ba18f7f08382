// The setting `staffSecondFactor`. It is applied to each request, and not at sign-in, so no way in can go round it.
import { reader } from '@/db/connection';
import type { Db } from '@/db/engine';
import { hasSecondFactor } from '@/db/factors';
import type { MemberRow } from '@/db/members';
import { toViewer, type Viewer } from '../accounts/viewer';
import { loadSettings } from '../site/settings';

export async function needsSecondFactor(db: Db, { role }: MemberRow): Promise<boolean> {
  return role !== 'member' && (await loadSettings(db)).staffSecondFactor === 'required';
}

/** The member behind a session or an API token, with only the role that they may use. */
export async function actingViewer(member: MemberRow): Promise<Viewer> {
  const viewer = toViewer(member);
  const isWithheld = (await needsSecondFactor(reader(), member)) && !(await hasSecondFactor(reader(), member.id));
  return isWithheld ? { ...viewer, role: 'member', withheldRole: member.role } : viewer;
}
