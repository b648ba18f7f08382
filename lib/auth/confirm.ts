// Re-authentication before a sensitive change, so that someone at a member's open browser cannot make it.
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findMember, type MemberRow } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { isUnexpired, MINUTE } from '../core/runtime/time';
import { refuse } from '../core/use-case';
import { takesPasswords } from './providers';
import { checkPassword } from './sessions';
import type { Viewer } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';

const wrongPassword = (): string => t('Your current password is wrong.');
const MAX_SIGN_IN_AGE = 10 * MINUTE;

export function signInAgain(): string {
  return t(
    'Your account has no password to ask for, so this works only for {minutes, plural, one {# minute} other {# minutes}} after you sign in. Sign out, and in again.',
    { minutes: MAX_SIGN_IN_AGE / MINUTE },
  );
}

/** Locks the account, and refuses if its password is no longer the one that was confirmed. */
type LockConfirmed = (tx: Tx) => Promise<MemberRow>;

/** Guests and host accounts are exempt, because they have no password and cannot sign in again. */
export function needsFreshSignIn({ kind, signedInAt = 0 }: Viewer): boolean {
  return kind === 'member' && !isUnexpired(signedInAt + MAX_SIGN_IN_AGE, MAX_SIGN_IN_AGE);
}

/**
 * The one check before every sensitive change: the member's password, or a recent sign-in if they have none. Hashing is
 * slow, so call this before the transaction, and start the transaction by calling the function that it returns.
 */
export async function confirmOwner(viewer: Viewer, password: string, ip: string): Promise<LockConfirmed> {
  const member = await findMember(reader(), viewer.id);
  if (takesPasswords() && member?.passwordHash) {
    if (!(await checkPassword(member.email ?? '', password, ip))) refuse('invalid', wrongPassword(), 'current');
  } else if (needsFreshSignIn(viewer)) refuse('forbidden', signInAgain());
  return async (tx) => {
    const latest = await lockOwnAccount(tx, viewer);
    return latest.passwordHash === member?.passwordHash ? latest : refuse('invalid', wrongPassword(), 'current');
  };
}
