import { deleteApiTokens } from '@/db/api-tokens';
import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { deleteIdentities } from '@/db/identities';
import { deleteLinks } from '@/db/links';
import { findMember, updateMember } from '@/db/members';
import { deleteSessionsOf } from '@/db/sessions';
import { touchSite } from '@/db/versions';
import { perMinute, spend } from '../rate-limit';
import { attempt, refuse, write, type Result } from '../use-case';
import { askToVerify } from './address-proof';
import { availableEmail, availableName, emailKey } from './identity';
import { DEAD_LINK, isLiveLink, spendLink } from './one-time-link';
import { hashNewPassword } from './password';
import { requirePasswords, takesPasswords } from './providers';
import { checkPassword } from './sessions';
import { hashToken } from './token';
import { requireMember, requireSignedIn, type Actor, type Viewer } from './viewer';

/** A new name makes every cached page stale. */
const RENAMES_PER_MINUTE = 5;

export function changeName(actor: Actor, name: string): Promise<Result> {
  return write(async (tx) => {
    requireMember(actor);
    await spend(tx, perMinute(actor.id, RENAMES_PER_MINUTE, 'name change'));
    await updateMember(tx, actor.id, await availableName(tx, name, actor.id));
    await touchSite(tx);
  });
}

/** Asks a signed-in member for their password again, if they have one, before a change that a thief would want. */
export async function confirmPassword(viewer: Viewer, password: string, address: string): Promise<void> {
  const member = await findMember(reader(), viewer.id);
  if (takesPasswords() && member?.passwordHash && !(await checkPassword(member.email ?? '', password, address))) {
    refuse('invalid', 'Your current password is wrong.', 'current');
  }
}

export function changeEmail(actor: Actor, typed: string, password: string, address: string): Promise<Result> {
  return attempt(async () => {
    requireMember(actor);
    await confirmPassword(actor, password, address);
    await transaction(async (tx) => {
      const member = (await findMember(tx, actor.id)) ?? refuse('signed-out', 'This account has been deleted.');
      if (member.email === emailKey(typed)) return;
      const changes = { email: await availableEmail(tx, typed), verifiedAt: null };
      await updateMember(tx, actor.id, changes);
      // Links that went to the old address prove nothing about the new one.
      for (const purpose of ['verify', 'reset'] as const) await deleteLinks(tx, purpose, actor.id);
      await askToVerify(tx, { ...member, ...changes });
    });
  });
}

interface PasswordChange {
  current: string;
  password: string;
  /** The session that stays signed in. All others end. */
  sessionToken: string;
}

export function changePassword(actor: Actor, change: PasswordChange, address: string): Promise<Result> {
  return attempt(async () => {
    requireSignedIn(actor);
    requirePasswords();
    await confirmPassword(actor, change.current, address);
    const passwordHash = await hashNewPassword(change.password);
    await transaction((tx) => replacePassword(tx, actor.id, passwordHash, hashToken(change.sessionToken)));
  });
}

/** Returns the member's address, to sign in with. */
export function resetPassword(token: string, password: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    if (!(await isLiveLink('reset', token))) refuse('not-found', DEAD_LINK);
    const passwordHash = await hashNewPassword(password);
    return transaction(async (tx) => {
      const { memberId } = await spendLink(tx, 'reset', token);
      const member = memberId === null ? undefined : await findMember(tx, memberId);
      if (!member?.email) refuse('not-found', DEAD_LINK);
      await replacePassword(tx, member.id, passwordHash);
      // A reset may be the owner taking the account back, so other ways in that a stranger could have added go too.
      await deleteApiTokens(tx, member.id);
      await deleteIdentities(tx, member.id);
      return member.email;
    });
  });
}

async function replacePassword(tx: Tx, memberId: number, passwordHash: string, keptSession?: string): Promise<void> {
  await updateMember(tx, memberId, { passwordHash });
  await deleteSessionsOf(tx, memberId, keptSession);
  await deleteLinks(tx, 'reset', memberId);
}
