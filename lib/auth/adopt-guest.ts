import { eraseMember } from '@/db/queries/moderation/erase';
import { reassignComments, reassignIpBan, reassignRows } from '@/db/queries/accounts/guests';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import { isGuest, toViewer, type Actor } from '../access/viewer';
import { write, type Result } from '../core/use-case';

/**
 * Call this when a browser's session changes from `previous` to `next`. A guest who has signed up keeps their comments
 * and any ban. An account created in another browser, or before the guest, inherits nothing, because on a shared
 * computer it may belong to someone else.
 */
export function adoptGuest(previous: Actor, next: Actor): Promise<Result> {
  if (!previous || !isGuest(previous) || !next?.signedUpHere || next.createdAt < previous.createdAt) {
    return Promise.resolve({ ok: true, value: undefined });
  }
  return write(async (tx) => {
    const guest = await findMember(tx, previous.id);
    if (!guest) return;
    await reassignComments(tx, guest.id, next.id);
    await reassignRows(tx, guest.id, next.id);
    if (toViewer(guest).ban && next.role === 'member' && !next.ban) {
      await updateMember(tx, next.id, { bannedUntil: guest.bannedUntil, banReason: guest.banReason });
      await reassignIpBan(tx, guest.id, next.id);
    }
    await eraseMember(tx, guest.id);
    await touchSite(tx);
  });
}
