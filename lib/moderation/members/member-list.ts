import { reader } from '@/db/engine/connection';
import { hasSecondFactor } from '@/db/queries/accounts/factors';
import { findGuestIp } from '@/db/queries/accounts/guests';
import { findMemberOrBannedGuest, listMembers, type MemberRow } from '@/db/queries/accounts/members';
import { nameKey } from '@/lib/access/identity';
import { isAdmin, requireModerator, toViewer, type Actor, type Role, type Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { recipientOf } from '@/lib/notify/mail/enqueue';
import { mapPaged, paged, type Paged } from '@/lib/core/paging';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { canManageMember } from './members';

export interface ManagedMember extends Viewer {
  /** For admins only. */
  email?: string;
  /** For admins only. In a list, it is set only for staff. */
  hasSecondFactor?: boolean;
  bio: string | null;
  website: string | null;
  canManage: boolean;
  isSelf: boolean;
  /** A guest who has erased their data, but whose IP is still banned. */
  isErased: boolean;
  canChangeRole: boolean;
  /** Only on a guest's own page, while the hash of their IP is known. */
  ip?: { bannedUntil: number | null };
}

function toManaged(actor: Viewer, member: MemberRow): ManagedMember {
  const email = (isAdmin(actor) && recipientOf(member)) || undefined;
  return {
    ...toViewer(member),
    email,
    bio: member.bio,
    website: member.website,
    canManage: canManageMember(actor, member),
    isSelf: member.id === actor.id,
    isErased: member.deletedAt !== null,
    canChangeRole: isAdmin(actor) && member.kind === 'member',
  };
}

/** `find` is part of a name, or a whole email address. */
export function loadMembers(
  actor: Actor,
  { find, role, banned }: { find: string; role?: Role; banned?: boolean },
  page: number,
): Promise<Result<Paged<ManagedMember>>> {
  return attempt(async () => {
    requireModerator(actor);
    const filter = { part: nameKey(find), role, bannedAt: banned ? Date.now() : undefined };
    const rows = await paged(page, (slice) => listMembers(reader(), filter, slice));
    const listed = mapPaged(rows, (member) => toManaged(actor, member));
    for (const member of listed.items) {
      if (isAdmin(actor) && member.role !== 'member')
        member.hasSecondFactor = await hasSecondFactor(reader(), member.id);
    }
    return listed;
  });
}

export function loadManagedMember(actor: Actor, id: number): Promise<Result<ManagedMember>> {
  return attempt(async () => {
    requireModerator(actor);
    const member =
      (await findMemberOrBannedGuest(reader(), id)) ?? refuse('not-found', t('That member does not exist.'));
    const ip = await findGuestIp(reader(), id);
    const factor = isAdmin(actor) && { hasSecondFactor: await hasSecondFactor(reader(), id) };
    return { ...toManaged(actor, member), ...factor, ip: ip && { bannedUntil: ip.bannedUntil } };
  });
}
