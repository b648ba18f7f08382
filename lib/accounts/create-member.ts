import { transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { insertMember } from '@/db/members';
import { count } from '../count';
import { spend } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { HOUR } from '../time';
import { attempt, refuse, rehearse, type Result } from '../use-case';
import { askToVerify } from './address-proof';
import { availableEmail, availableName } from './identity';
import { hashNewPassword } from './password';
import { requirePasswords } from './providers';
import { toViewer, type Role, type Viewer } from './viewer';

export interface NewAccount {
  email: string;
  name: string;
  password: string;
}

/** `admit` runs first in the transaction, and may refuse. Without it, this is the operator's way in. */
export function createMember(
  account: NewAccount,
  role: Role,
  admit?: (tx: Tx) => Promise<void>,
): Promise<Result<Viewer>> {
  return attempt(async () => {
    const check = async (tx: Tx): Promise<{ email: string; name: string; nameKey: string }> => {
      await admit?.(tx);
      return { email: await availableEmail(tx, account.email), ...(await availableName(tx, account.name)) };
    };
    // Hashing is slow, so whoever would be refused anyway does not get to cause it.
    await rehearse(check);
    const passwordHash = await hashNewPassword(account.password);
    return transaction(async (tx) => {
      const member = await insertMember(tx, { ...(await check(tx)), passwordHash, role, createdAt: Date.now() });
      await askToVerify(tx, member);
      return toViewer(member);
    });
  });
}

/** `trap` is a field that people do not see and form-filling programs do. */
export function signUp(account: NewAccount & { trap?: string }, address: string): Promise<Result<Viewer>> {
  return createMember(account, 'member', async (tx) => {
    requirePasswords();
    if (account.trap) refuse('invalid', 'A field that must stay empty was filled in. Switch off autofill and retry.');
    await admitNewcomer(tx, address);
  });
}

export async function admitNewcomer(tx: Tx, address: string): Promise<void> {
  const { signUp, signUpsPerHour } = await loadSettings(tx);
  if (signUp === 'closed') refuse('forbidden', 'Sign-up is closed on this site.');
  await spend(tx, {
    key: `sign-up ${address}`,
    most: signUpsPerHour,
    windowMs: HOUR,
    description: `${count(signUpsPerHour, 'sign-up')} an hour from one network address`,
  });
}
