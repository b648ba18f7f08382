// Restores access for a member who has lost their second factors and recovery codes.
import { transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { hasSecondFactor } from '@/db/queries/accounts/factors';
import { findMember, findMemberByEmail, type MemberRow } from '@/db/queries/accounts/members';
import { confirmOwner } from '@/lib/auth/confirm';
import { emailKey } from '@/lib/access/identity';
import { createLink } from '@/lib/auth/one-time-link';
import { takesPasswords } from '@/lib/auth/providers';
import { requireAdmin, toViewer, type Actor } from '@/lib/access/viewer';
import { revokeCredentials, type AccountEvent } from '@/lib/auth/credentials';
import { t } from '@/lib/core/language/translate';
import { alertMember } from '@/lib/notify/mail/alert';
import { memberToChange } from './members';
import { record } from '@/lib/moderation-log/record';
import { parseId } from '@/lib/core/urls/url';
import { attempt, refuse, write, type Result } from '@/lib/core/use-case';
import type { Confirmation } from '@/lib/auth/factors/manage';
import { needsSecondFactor } from '@/lib/access/factor-requirement';

/** Returns whether the member had a second factor. */
async function removeAll(tx: Tx, member: MemberRow, event: AccountEvent, alert: () => string): Promise<boolean> {
  const hadOne = await hasSecondFactor(tx, member.id);
  await revokeCredentials(tx, member.id, event);
  if (hadOne) await alertMember(tx, member, alert);
  return hadOne;
}

export function resetFactors(actor: Actor, memberId: number, { password, ip }: Confirmation): Promise<Result> {
  return attempt(async () => {
    requireAdmin(actor);
    if (memberId === actor.id) refuse('invalid', t('Remove your own second factors under your account.'));
    const lockConfirmed = await confirmOwner(actor, password, ip);
    await transaction(async (tx) => {
      await lockConfirmed(tx);
      const member = await memberToChange(tx, actor, memberId);
      if (!(await removeAll(tx, member, 'factor reset', () => t('Your second factors were removed by an admin'))))
        refuse('conflict', t('This member has no second factor.'));
      await record(tx, actor, 'reset-factors', { memberId });
    });
  });
}

interface AccountReset {
  name: string;
  hadSecondFactor: boolean;
  /** Whether their role is withheld until they add a second factor. */
  needsSecondFactor: boolean;
  /** A link for setting a new password. Undefined if the member cannot sign in with one. */
  passwordLink?: string;
  ban?: string;
}

/** For the operator's command. `who` is an email address, or the id of a member who has none. */
export function resetAccount(who: string): Promise<Result<AccountReset>> {
  return write(async (tx) => {
    const id = parseId(who);
    const member = await (id ? findMember(tx, id) : findMemberByEmail(tx, emailKey(who)));
    if (member?.kind !== 'member')
      refuse(
        'not-found',
        id
          ? t('No member has the id {id}.', { id: who })
          : t('No member has the email address {email}.', { email: who }),
      );
    const hadSecondFactor = await removeAll(tx, member, 'operator reset', () =>
      t('Your second factors were removed by the site’s operator'),
    );
    const passwordLink = takesPasswords() && member.email ? await createLink(tx, 'reset', member.id) : undefined;
    return {
      name: member.name,
      hadSecondFactor,
      needsSecondFactor: await needsSecondFactor(tx, member),
      passwordLink,
      ban: toViewer(member).ban,
    };
  });
}
