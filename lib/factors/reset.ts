// Letting in a member who has lost their second factors and recovery codes.
import { transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { hasSecondFactor } from '@/db/factors';
import { findMember, findMemberByEmail, type MemberRow } from '@/db/members';
import { confirmOwner } from '../accounts/confirm';
import { emailKey } from '../accounts/identity';
import { createLink } from '../accounts/one-time-link';
import { takesPasswords } from '../accounts/providers';
import { requireAdmin, toViewer, type Actor } from '../accounts/viewer';
import { endWaysIn, type AccountEvent } from '../accounts/ways-in';
import { t } from '../language/translate';
import { alertMember } from '../mail/alert';
import { memberToChange } from '../moderation/members';
import { record } from '../moderation/record';
import { parseId } from '../url';
import { attempt, refuse, write, type Result } from '../use-case';
import type { Confirmation } from './manage';
import { needsSecondFactor } from './requirement';

/** Returns whether the member had a second factor. */
async function removeAll(tx: Tx, member: MemberRow, event: AccountEvent, alert: () => string): Promise<boolean> {
  const hadOne = await hasSecondFactor(tx, member.id);
  await endWaysIn(tx, member.id, event);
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

export interface AccountReset {
  name: string;
  hadSecondFactor: boolean;
  /** Their role is withheld until they add one. */
  needsSecondFactor: boolean;
  /** Sets a new password. Missing if the member cannot sign in with one. */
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
