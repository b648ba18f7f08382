import { deleteApiTokens } from '@/db/api-tokens';
import { transaction } from '@/db/connection';
import { asciiEmail } from '@/db/email-spellings';
import type { Tx } from '@/db/engine';
import { deleteIdentities } from '@/db/identities';
import { deleteLinks } from '@/db/links';
import { findMember, type MemberRow, updateMember } from '@/db/members';
import { touchSite } from '@/db/versions';
import { t } from '../language/translate';
import { alertMember } from '../mail/alert';
import { perMinute, spend, spendUpFront, type RateLimit } from '../rate-limit';
import { HOUR } from '../time';
import { attempt, refuse, writeConcurrently, type Result } from '../use-case';
import { confirmPassword } from './confirm';
import { askToVerify, giveContactEmail } from './email-proof';
import { availableEmail, availableName, checkedEmail, guestName } from './identity';
import { deadLink, isLiveLink, spendLink } from './one-time-link';
import { lockOwnAccount } from './own-account';
import { hashNewPassword } from './password';
import { requirePasswords } from './providers';
import { endSessionsOf } from './sessions';
import { hashToken } from './token';
import { isGuest, requireMember, requireOwnSignIn, requireSignedIn, type Actor } from './viewer';

/** A new name makes every cached page stale. */
const RENAMES_PER_MINUTE = 5;
const EMAIL_CHANGES_PER_MEMBER = 10;
const EMAIL_CHANGES_PER_IP = 20;

export function changeName(actor: Actor, name: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    await lockOwnAccount(tx, actor);
    const description = t('The limit is {most, plural, one {# name change} other {# name changes}} a minute.', {
      most: RENAMES_PER_MINUTE,
    });
    await spend(tx, perMinute(actor.id, RENAMES_PER_MINUTE, 'name change', description));
    const changes = isGuest(actor) ? { name: await guestName(tx, name) } : await availableName(tx, name, actor.id);
    await updateMember(tx, actor.id, changes);
    await touchSite(tx);
  });
}

/** A refused change reveals that the email address has an account, so refused attempts count against this limit too. */
export function emailChangeLimit(memberId: number): RateLimit {
  const description = t('The limit is {most, plural, one {# change} other {# changes}} of email address an hour.', {
    most: EMAIL_CHANGES_PER_MEMBER,
  });
  return { key: `email change ${memberId}`, most: EMAIL_CHANGES_PER_MEMBER, windowMs: HOUR, description };
}

export function changeEmail(actor: Actor, typed: string, password: string, ip: string): Promise<Result> {
  return attempt(async () => {
    requireMember(actor);
    const email = checkedEmail(typed);
    const lockConfirmed = await confirmPassword(actor, password, ip);
    await spendUpFront(emailChangeLimit(actor.id), {
      key: `email change from ${ip}`,
      most: EMAIL_CHANGES_PER_IP,
      windowMs: HOUR,
      description: t(
        'The limit is {most, plural, one {# change} other {# changes}} of email address an hour from one IP address.',
        { most: EMAIL_CHANGES_PER_IP },
      ),
    });
    await transaction(async (tx) => {
      const member = await lockConfirmed(tx);
      if (member.kind !== 'member') return giveContactEmail(tx, member, email);
      if (asciiEmail(member.email ?? '') === asciiEmail(email)) return;
      const changes = { email: await availableEmail(tx, email), verifiedAt: null };
      await updateMember(tx, actor.id, changes);
      // Links that went to the old email address prove nothing about the new one.
      for (const purpose of ['verify', 'reset', 'sign-in'] as const) await deleteLinks(tx, purpose, actor.id);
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
    const lockConfirmed = await confirmPassword(actor, change.current, ip);
    const passwordHash = await hashNewPassword(change.password);
    await transaction(async (tx) => {
      await replacePassword(tx, await lockConfirmed(tx), passwordHash, hashToken(change.sessionToken));
      if (!change.keepsApiTokens) await deleteApiTokens(tx, actor.id);
    }, 'concurrent');
  });
}

/** Returns the member's email address, to sign in with. */
export function resetPassword(token: string, password: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    if (!(await isLiveLink('reset', token))) refuse('not-found', deadLink());
    const passwordHash = await hashNewPassword(password);
    return transaction(async (tx) => {
      const { memberId, mailedTo } = await spendLink(tx, 'reset', token);
      const member = memberId === null ? undefined : await findMember(tx, memberId);
      if (!member?.email) refuse('not-found', deadLink());
      await replacePassword(tx, member, passwordHash);
      // A link that a moderator handed over proves nothing about the email address.
      if (mailedTo === member.email) await updateMember(tx, member.id, { verifiedAt: member.verifiedAt ?? Date.now() });
      // The owner may be recovering a stolen account, so API tokens and linked providers, which a thief could add, are
      // removed too.
      await deleteApiTokens(tx, member.id);
      await deleteIdentities(tx, member.id);
      return member.email;
    }, 'concurrent');
  });
}

async function replacePassword(tx: Tx, member: MemberRow, passwordHash: string, keptSession?: string): Promise<void> {
  await updateMember(tx, member.id, { passwordHash });
  await endSessionsOf(tx, member.id, keptSession);
  await deleteLinks(tx, 'reset', member.id);
  await alertMember(tx, member, () => t('Your password was changed'));
}
