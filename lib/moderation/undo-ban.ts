// A member's bans form a chain, in which each replaces the one before. They can be undone in any order.
import type { Tx } from '@/db/engine/engine';
import { findGuestIp, saveGuestIp } from '@/db/queries/accounts/guests';
import { banEntriesOf, type LogEntry } from '@/db/queries/moderation/log';
import { findMemberOrBannedGuest } from '@/db/queries/accounts/members';
import type { LogDetails } from '@/db/vocabulary';
import type { Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { isBanned, memberToUnban, setBan } from './members/members';
import { impossible } from '../moderation-log/record';

type BanChange = NonNullable<LogDetails['ban']>;

/** `overridden` means that the ban has been lifted or changed since, in a way that leaves nothing to undo. */
type BanReversal = 'reversed' | 'still-banned' | 'overridden';

export async function reverseBan(tx: Tx, actor: Viewer, entry: LogEntry, ban: BanChange): Promise<BanReversal> {
  // If the member has deleted their account, the undo must still restore the threads that the ban removed.
  if (!(await findMemberOrBannedGuest(tx, entry.memberId ?? 0))) return 'overridden';
  const member = await memberToUnban(tx, actor, entry.memberId ?? 0);
  const chain = await banEntriesOf(tx, member.id);
  const latest = chain.find(({ id, undoneAt }) => id > entry.id && undoneAt === null);
  if (latest) {
    // The later ban stays. This one is marked as undone, so that undoing the later one does not bring it back.
    if (entry.kind !== 'ban' || latest.kind !== 'ban') return 'overridden';
    return isBanned(member) ? 'still-banned' : 'reversed';
  }
  if (member.bannedUntil !== ban.after.bannedUntil) return 'overridden';

  const earlier = chain.filter(({ id }) => id < entry.id);
  const { before, ipBefore } = skipUndoneBans(ban, earlier);
  if (entry.kind === 'unban' && !isBanned(before))
    impossible(t('This cannot be undone: the ban has run out or has been undone since.'));
  await setBan(tx, member, before);
  const ip = await findGuestIp(tx, member.id);
  if (ip && ipBefore !== undefined) await saveGuestIp(tx, { ...ip, bannedUntil: ipBefore });
  return entry.kind === 'ban' && isBanned(before) ? 'still-banned' : 'reversed';
}

/** Skips the undone entries in `earlier` (newest first), and returns the change whose `before` should be restored. */
function skipUndoneBans(change: BanChange, earlier: LogEntry[]): BanChange {
  let oldest = change;
  for (const { undoneAt, details } of earlier) {
    if (undoneAt === null) break;
    if (details.ban && details.ban.after.bannedUntil === oldest.before.bannedUntil) oldest = details.ban;
  }
  return oldest;
}
