import { transaction } from '@/db/engine/connection';
import { asciiEmail } from '@/db/queries/accounts/email-spellings';
import type { Tx } from '@/db/engine/engine';
import { findMember, type MemberRow, updateMember } from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import { t } from '../core/language/translate';
import { alertMember } from '../notify/mail/alert';
import { consume, consumeUpFront } from '../core/rate-limits/consume';
import { attempt, refuse, writeConcurrently, type Result } from '../core/use-case';
import { proveEmail } from './claim';
import { confirmOwner } from './confirm';
import { askToVerify, giveContactEmail } from './email-proof';
import { availableEmail, availableName, checkedEmail, guestName } from '../access/identity';
import { deadLink, isLiveLink, consumeLink } from './one-time-link';
import { hashNewPassword } from './password';
import { requirePasswords } from './providers';
import { isGuest, requireMember, requireOwnSignIn, requireSignedIn, type Actor } from '../access/viewer';
import { revokeCredentials } from './credentials';
import { lockOwnAccount } from '../access/lock-account';
import { rateLimits } from '../core/rate-limits/table';

export function changeName(actor: Actor, name: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    await lockOwnAccount(tx, actor);
    await consume(tx, rateLimits.nameChange(actor.id));
    const changes = isGuest(actor) ? { name: await guestName(tx, name) } : await availableName(tx, name, actor.id);
    await updateMember(tx, actor.id, changes);
    await touchSite(tx);
  });
}

export function changeEmail(actor: Actor, typed: string, password: string, ip: string): Promise<Result> {
  return attempt(async () => {
    requireMember(actor);
    const email = checkedEmail(typed);
    const lockConfirmed = await confirmOwner(actor, password, ip);
    // A refusal reveals that the email address has an account, so refused attempts count too.
    await consumeUpFront(rateLimits.emailChange(actor.id), rateLimits.emailChangePerIp(ip));
    await transaction(async (tx) => {
      const member = await lockConfirmed(tx);
      if (member.kind !== 'member') return giveContactEmail(tx, member, email);
      if (asciiEmail(member.email ?? '') === asciiEmail(email)) return;
      const changes = { email: await availableEmail(tx, email), verifiedAt: null };
      await updateMember(tx, actor.id, changes);
      await revokeCredentials(tx, actor.id, 'email change');
      await alertMember(tx, member, () => t('Your email address was changed to another'));
      await askToVerify(tx, { ...member, ...changes });
    }, 'concurrent');
  });
}

interface PasswordChange {
  current: string;
  password: string;
  /** The session that stays signed in. All others end. */
  sessionToken: string;
  /** Without this, the member's API tokens are revoked. */
  keepsApiTokens?: boolean;
}

export function changePassword(actor: Actor, change: PasswordChange, ip: string): Promise<Result> {
  return attempt(async () => {
    requireSignedIn(actor);
    requireOwnSignIn(actor);
    requirePasswords();
    const lockConfirmed = await confirmOwner(actor, change.current, ip);
    const passwordHash = await hashNewPassword(change.password);
    await transaction(async (tx) => {
      await replacePassword(tx, await lockConfirmed(tx), passwordHash);
      await revokeCredentials(tx, actor.id, 'password change', change);
    }, 'concurrent');
  });
}

/** Returns the member's email address, to sign in with. `opener` is whoever is signed in where the link is used. */
export function resetPassword(token: string, password: string, opener: Actor = null): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    if (!(await isLiveLink('reset', token))) refuse('not-found', deadLink());
    const passwordHash = await hashNewPassword(password);
    return transaction(async (tx) => {
      const link = await consumeLink(tx, 'reset', token);
      const member = await findMember(tx, link.memberId ?? 0);
      if (!member?.email) refuse('not-found', deadLink());
      await proveEmail(tx, link, member, opener);
      await replacePassword(tx, member, passwordHash);
      await revokeCredentials(tx, member.id, 'password reset');
      return member.email;
    }, 'concurrent');
  });
}

async function replacePassword(tx: Tx, member: MemberRow, passwordHash: string): Promise<void> {
  await updateMember(tx, member.id, { passwordHash });
  await alertMember(tx, member, () => t('Your password was changed'));
}
