import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { deleteLinks } from '@/db/links';
import { findMember, updateMember } from '@/db/members';
import { deleteSessionsOf } from '@/db/sessions';
import { touchSite } from '@/db/versions';
import { perMinute, spend } from '../rate-limit';
import { attempt, refuse, write, type Result } from '../use-case';
import { availableName } from './identity';
import { DEAD_LINK, spendLink } from './one-time-link';
import { hashNewPassword } from './password';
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
  if (member?.passwordHash && !(await checkPassword(member.email ?? '', password, address))) {
    refuse('invalid', 'Your current password is wrong.', 'current');
  }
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
    await confirmPassword(actor, change.current, address);
    const passwordHash = await hashNewPassword(change.password);
    await transaction((tx) => replacePassword(tx, actor.id, passwordHash, hashToken(change.sessionToken)));
  });
}

/** Returns the member's address, to sign in with. */
export function resetPassword(token: string, password: string): Promise<Result<string>> {
  return attempt(async () => {
    const passwordHash = await hashNewPassword(password);
    return transaction(async (tx) => {
      const { memberId } = await spendLink(tx, 'reset', token);
      const member = memberId === null ? undefined : await findMember(tx, memberId);
      if (!member?.email) refuse('not-found', DEAD_LINK);
      await replacePassword(tx, member.id, passwordHash);
      return member.email;
    });
  });
}

async function replacePassword(tx: Tx, memberId: number, passwordHash: string, keptSession?: string): Promise<void> {
  await updateMember(tx, memberId, { passwordHash });
  await deleteSessionsOf(tx, memberId, keptSession);
  await deleteLinks(tx, 'reset', memberId);
}
