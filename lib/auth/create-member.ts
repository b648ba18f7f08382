import { transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { insertMember, lockMember } from '@/db/queries/accounts/members';
import { hashIp, requireUnbannedIp } from '../spam/ip';
import { currentLanguage, t } from '../core/language/translate';
import { consumeUpFront } from '../core/rate-limits/consume';
import { attempt, refuse, dryRun, unwrap, type Result } from '../core/use-case';
import { askToVerify } from './email-proof';
import { availableEmail, availableName, checkedEmail, checkedName, type MemberName } from '../access/identity';
import { admitSignUp, whyNoSignUp } from './invitations';
import { checkNewPassword, hashNewPassword } from './password';
import { requirePasswords } from './providers';
import { startSession } from './sessions';
import { toViewer, type Role, type Viewer } from '../access/viewer';
import { rateLimits } from '../core/rate-limits/table';

export interface NewAccount {
  email: string;
  name: string;
  password: string;
}

/**
 * `admit` runs first in the transaction, and may refuse. Without it there is no admission check, as for the operator's
 * command.
 */
export function createMember(
  account: NewAccount,
  role: Role,
  admit?: (tx: Tx) => Promise<void>,
): Promise<Result<Viewer>> {
  return attempt(async () => {
    const check = async (tx: Tx): Promise<MemberName & { email: string }> => {
      await admit?.(tx);
      return { email: await availableEmail(tx, account.email), ...(await availableName(tx, account.name)) };
    };
    // Hashing is slow, so a request that would be refused anyway is refused before it.
    await dryRun(check);
    const passwordHash = await hashNewPassword(account.password);
    return transaction(async (tx) => {
      const member = await insertMember(tx, {
        ...(await check(tx)),
        passwordHash,
        role,
        lastLanguage: currentLanguage(),
        createdAt: Date.now(),
      });
      await askToVerify(tx, member);
      return toViewer(member);
    }, 'concurrent');
  });
}

export interface SignUpForm extends NewAccount {
  /** A hidden field that only bots fill in. */
  honeypot?: string;
  invitation?: string;
}

export function signUp(account: SignUpForm, ip: string): Promise<Result<Viewer>> {
  return attempt(async () => {
    requirePasswords();
    if (account.honeypot)
      refuse('invalid', t('A field that must stay empty was filled in. Switch off autofill and retry.'));
    const closed = await whyNoSignUp(account.invitation);
    if (closed) refuse('forbidden', closed);
    // These checks reveal nothing about other accounts, so they come before the rate limit and a typo does not count
    // against it.
    checkedEmail(account.email);
    checkedName(account.name);
    checkNewPassword(account.password);
    await countSignUp(ip);
    return unwrap(await createMember(account, 'member', (tx) => admitSignUp(tx, account.invitation)));
  });
}

/** Returns the token of the new account's first session. */
export function signUpAndIn(account: SignUpForm, ip: string): Promise<Result<string>> {
  return attempt(async () => {
    const { id } = unwrap(await signUp(account, ip));
    return transaction(async (tx) => {
      await lockMember(tx, id);
      return startSession(tx, id, 'password', { isSignUp: true });
    }, 'concurrent');
  });
}

/**
 * Counts a sign-up against the rate limit. Refused ones count too, because a refusal reveals that an email address is
 * taken.
 */
export async function countSignUp(ip: string): Promise<void> {
  await requireUnbannedIp(await hashIp(ip));
  await consumeUpFront(rateLimits.signUp(ip));
}
