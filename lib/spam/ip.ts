// A guest can discard their cookie, so limits and bans also apply by IP. The IP is stored only as a keyed hash.
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findGuestIp, isIpBanned, saveGuestIp } from '@/db/queries/accounts/guests';
import { t } from '../core/language/translate';
import { signature } from '../core/config/secret';
import { DAY } from '../core/runtime/time';
import { refuse } from '../core/use-case';

/** How long after a guest's last comment a ban can still cover their IP. */
const IP_RETENTION_DAYS = 30;
/** IP addresses are reassigned, so a ban on one is never permanent. */
export const MAX_IP_BAN_DAYS = 90;

/** Call it outside any transaction. */
export function hashIp(ip: string): Promise<string> {
  return signature(`ip ${ip}`);
}

export async function requireUnbannedIp(ipHash: string): Promise<void> {
  if (!(await isIpBanned(reader(), ipHash, Date.now()))) return;
  refuse(
    'forbidden',
    t('Guest comments and sign-ups from your network are blocked for a time. Members can still sign in.'),
  );
}

export function recordGuestIp(tx: Tx, memberId: number, ipHash: string): Promise<void> {
  return saveGuestIp(tx, { memberId, ipHash, bannedUntil: null, expiresAt: Date.now() + IP_RETENTION_DAYS * DAY });
}

/** Extends a guest's ban to their IP for some days. Without `days`, the ban no longer covers it. */
export async function banGuestIp(tx: Tx, memberId: number, days: number | undefined): Promise<void> {
  const known = await findGuestIp(tx, memberId);
  if (days === undefined) return known && saveGuestIp(tx, { ...known, bannedUntil: null });
  if (!(days > 0 && days <= MAX_IP_BAN_DAYS)) {
    refuse(
      'invalid',
      t('A ban covers an IP address for more than 0 days and at most {max, number}.', { max: MAX_IP_BAN_DAYS }),
      'ipDays',
    );
  }
  if (!known) {
    refuse(
      'conflict',
      t(
        'An IP address is known only for a guest who has written in the last {days, plural, one {# day} other {# days}}.',
        { days: IP_RETENTION_DAYS },
      ),
      'ipDays',
    );
  }
  const bannedUntil = Math.round(Date.now() + days * DAY);
  await saveGuestIp(tx, { ...known, bannedUntil, expiresAt: Math.max(known.expiresAt, bannedUntil) });
}
