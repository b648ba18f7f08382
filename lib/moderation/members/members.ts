import type { Tx } from '@/db/engine/engine';
import { findGuestIp } from '@/db/queries/accounts/guests';
import { deleteLinks, deleteUnmailedResetLinks } from '@/db/queries/accounts/links';
import { laterEntries, type LogEntry } from '@/db/queries/moderation/log';
import {
  activeAdminIds,
  findMember,
  findMemberOrBannedGuest,
  updateMember,
  type MemberRow,
} from '@/db/queries/accounts/members';
import { findPostHeads, postIdsBy } from '@/db/queries/posts/posts';
import { touchSite } from '@/db/queries/posts/versions';
import type { Ban } from '@/db/vocabulary';
import { createLink } from '@/lib/auth/one-time-link';
import { requirePasswords } from '@/lib/auth/providers';
import {
  FOREVER,
  isAdmin,
  isModerator,
  requireAdmin,
  requireModerator,
  requireOwnSignIn,
  type Actor,
  type Role,
  type Viewer,
} from '@/lib/access/viewer';
import { revokeCredentials } from '@/lib/auth/credentials';
import { banGuestIp } from '@/lib/spam/ip';
import { t } from '@/lib/core/language/translate';
import { isTextActive } from '@/lib/access/visibility';
import { DAY } from '@/lib/core/runtime/time';
import { refuse, write, type Result } from '@/lib/core/use-case';
import { removePosts } from '@/lib/posts/hide-post';
import {
  changeStatusUnder,
  checkedReason,
  complete,
  impossible,
  loggedAs,
  record,
  NOT_REMOVED,
  UNCHANGED,
  type Logged,
} from '@/lib/moderation-log/record';

const MAX_BAN_DAYS = 36_500;
const RESET_LINK_TTL = DAY;

export function canManageMember(actor: Actor, member: { role: Role }): boolean {
  return isAdmin(actor) || (isModerator(actor) && member.role === 'member');
}

/** The refusal for a moderator who tries to manage an admin or another moderator. */
export function whyUnmanageable({ role }: { role: Role }): string {
  return role === 'admin'
    ? t('Only admins can act on the accounts of admins.')
    : t('Only admins can act on the accounts of moderators.');
}

export async function memberToChange(tx: Tx, actor: Viewer, id: number): Promise<MemberRow> {
  return manageable(actor, await findMember(tx, id));
}

/** A ban on a guest's IP outlasts their account, so this also finds a guest who has erased their data. */
export async function memberToUnban(tx: Tx, actor: Viewer, id: number): Promise<MemberRow> {
  return manageable(actor, await findMemberOrBannedGuest(tx, id));
}

function manageable(actor: Viewer, member: MemberRow | undefined): MemberRow {
  if (!member) refuse('not-found', t('That member does not exist, or has left.'));
  if (!canManageMember(actor, member)) refuse('forbidden', whyUnmanageable(member));
  return member;
}

/** Makes a change to a member, unless it leaves the site without an admin. */
export async function keepingAnAdmin(tx: Tx, change: () => Promise<void>): Promise<void> {
  const before = await activeAdminIds(tx, Date.now());
  await change();
  if (before.length > 0 && (await activeAdminIds(tx, Date.now())).length === 0) {
    refuse('conflict', t('This is the last admin. Make another member an admin first.'));
  }
}

export function changeRole(actor: Actor, memberId: number, role: Role): Promise<Result<Logged>> {
  return write(async (tx) => {
    requireAdmin(actor);
    const member = await memberToChange(tx, actor, memberId);
    if (member.role === role) return UNCHANGED;
    requireOwnSignIn(member);
    await assignRole(tx, memberId, role);
    const details = { role: { before: member.role, after: role } };
    return loggedAs(await record(tx, actor, 'role', { memberId, details }));
  });
}

export async function assignRole(tx: Tx, memberId: number, role: Role): Promise<void> {
  await keepingAnAdmin(tx, () => updateMember(tx, memberId, { role }));
  // Cached pages show the role as a badge.
  await touchSite(tx);
  await revokeCredentials(tx, memberId, 'role change');
}

function banOf({ bannedUntil, banReason }: Ban): Ban {
  return { bannedUntil, banReason };
}

export function isBanned({ bannedUntil }: Ban): boolean {
  return bannedUntil !== null && bannedUntil > Date.now();
}

export async function setBan(tx: Tx, member: MemberRow, { bannedUntil, banReason }: Ban): Promise<void> {
  const ban = { bannedUntil, banReason: member.deletedAt === null ? banReason : null };
  await keepingAnAdmin(tx, () => updateMember(tx, member.id, ban));
  // A ban suspends a role, and so its badge.
  if (member.role !== 'member') await touchSite(tx);
}

interface BanInput {
  /** Permanent if left out. */
  days?: number;
  reason?: string;
  /** Also delete the member's posts and comments. */
  removeAll?: boolean;
  /** For a guest: for how many days the ban also covers their IP. */
  ipDays?: number;
}

export function banMember(
  actor: Actor,
  memberId: number,
  { days, reason = '', removeAll, ipDays }: BanInput,
): Promise<Result<Logged & { wasBanned: boolean }>> {
  return write(async (tx) => {
    requireModerator(actor);
    const member = await memberToChange(tx, actor, memberId);
    if (memberId === actor.id) refuse('invalid', t('You cannot ban yourself.'));
    if (days !== undefined && !(days > 0 && days <= MAX_BAN_DAYS)) {
      const message = t('A timed ban lasts more than 0 days and at most {max, number}.', { max: MAX_BAN_DAYS });
      refuse('invalid', message, 'days');
    }
    const bannedUntil = days === undefined ? FOREVER : Math.round(Date.now() + days * DAY);
    const after = { bannedUntil, banReason: checkedReason(reason) };
    const ipBefore = (await findGuestIp(tx, memberId))?.bannedUntil;
    await setBan(tx, member, after);
    await banGuestIp(tx, memberId, ipDays);

    const details = { ban: { before: banOf(member), after, ipBefore } };
    const entry = await record(tx, actor, 'ban', { memberId, reason, details });
    const wasBanned = isBanned(member);
    if (!removeAll) return { ...loggedAs(entry), wasBanned };
    const count = await changeStatusUnder(tx, entry, { authorId: memberId, statuses: NOT_REMOVED }, 'deleted');
    // Posts whose text is already deleted are skipped, because only other people's comments remain there.
    const posts = (await findPostHeads(tx, await postIdsBy(tx, memberId))).filter(isTextActive);
    const removal = await removePosts(tx, actor, entry, posts, 'thread');
    return { ...(await complete(tx, entry, { count, ...removal })), wasBanned };
  });
}

/** Lifts a ban. Content that the ban removed stays removed. Only undoing the ban restores it. */
export function unbanMember(actor: Actor, memberId: number): Promise<Result<Logged>> {
  return write(async (tx) => {
    requireModerator(actor);
    const member = await memberToUnban(tx, actor, memberId);
    if (!isBanned(member)) return UNCHANGED;
    const after = { bannedUntil: null, banReason: null };
    await setBan(tx, member, after);
    const details = { ban: { before: banOf(member), after } };
    return loggedAs(await record(tx, actor, 'unban', { memberId, details }));
  });
}

/** Creates a password-reset link for a moderator to pass on. It invalidates the member's earlier ones. */
export function createResetLink(actor: Actor, memberId: number): Promise<Result<string>> {
  return write(async (tx) => {
    requireModerator(actor);
    const { email } = await memberToChange(tx, actor, memberId);
    if (memberId === actor.id) refuse('invalid', t('Change your own password under your account.'));
    requirePasswords();
    if (!email) refuse('conflict', t('This member has no email address, and so cannot sign in with a password.'));
    await deleteLinks(tx, 'reset', memberId);
    const link = await createLink(tx, 'reset', memberId, { ttl: RESET_LINK_TTL });
    await record(tx, actor, 'reset-link', { memberId });
    return link;
  });
}

/** Undoes `createResetLink`. The link is identified by its expiry, so a later link keeps working. */
export async function revokeResetLink(tx: Tx, actor: Viewer, entry: LogEntry): Promise<void> {
  const { id } = await memberToChange(tx, actor, entry.memberId ?? 0);
  const isReplaced = (await laterEntries(tx, entry.id, { kinds: ['reset-link'], memberId: id })).length > 0;
  // Earlier releases made the link a moment after its log entry.
  if (isReplaced || (await deleteUnmailedResetLinks(tx, id, entry.createdAt + RESET_LINK_TTL + 1_000)) === 0)
    impossible(t('This cannot be undone: the link has been used or replaced, or has expired.'));
}
