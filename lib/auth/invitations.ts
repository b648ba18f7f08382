// Who may sign up: anyone while sign-up is open, and otherwise whoever has an admin's invitation.
import { reader } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import {
  deleteInvitation,
  hasLiveInvitation,
  insertInvitation,
  listInvitations,
  consumeInvitation,
  type ListedInvitation,
} from '@/db/queries/accounts/invitations';
import { t } from '../core/language/translate';
import { paths } from '../core/urls/paths';
import { publicUrl } from '../core/config/config';
import { loadSettings } from '../core/settings/settings';
import { checkedLine } from '../core/input';
import { DAY } from '../core/runtime/time';
import { attempt, refuse, write, type Result } from '../core/use-case';
import { hashToken, newToken } from '../core/runtime/token';
import { requireAdmin, type Actor } from '../access/viewer';

export const INVITATION_LIMITS = { live: 200, uses: 1_000, days: 90, note: 200 };

export interface NewInvitation {
  /** A note for admins, such as who got the invitation. */
  note?: string;
  uses?: number;
  days?: number;
}

function checkedNumber(value: number, field: 'uses' | 'days'): number {
  const max = INVITATION_LIMITS[field];
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  const message =
    field === 'uses'
      ? t('The number of people must be a whole number from 1 to {max, number}.', { max })
      : t('The number of days must be a whole number from 1 to {max, number}.', { max });
  return refuse('invalid', message, field);
}

/** The link is never shown again. */
export function createInvitation(
  actor: Actor,
  { note = '', uses = 1, days = 7 }: NewInvitation,
): Promise<Result<{ id: number; url: string }>> {
  return write(async (tx) => {
    requireAdmin(actor);
    const [token, createdAt] = [newToken(), Date.now()];
    const terms = {
      note: checkedLine(note, { field: 'note', label: 'note', maxLength: INVITATION_LIMITS.note, optional: true }),
      mostUses: checkedNumber(uses, 'uses'),
      expiresAt: createdAt + checkedNumber(days, 'days') * DAY,
    };
    if ((await listInvitations(tx)).length >= INVITATION_LIMITS.live) {
      refuse(
        'conflict',
        t('The limit is {max, plural, one {# open invitation} other {# open invitations}}. Revoke one first.', {
          max: INVITATION_LIMITS.live,
        }),
      );
    }
    const id = await insertInvitation(tx, { ...terms, tokenHash: hashToken(token), memberId: actor.id, createdAt });
    return { id, url: publicUrl(paths.signUp({ invite: token })) };
  });
}

export function loadInvitations(actor: Actor): Promise<Result<ListedInvitation[]>> {
  return attempt(async () => {
    requireAdmin(actor);
    return listInvitations(reader());
  });
}

export function revokeInvitation(actor: Actor, id: number): Promise<Result> {
  return write(async (tx) => {
    requireAdmin(actor);
    await deleteInvitation(tx, id);
  });
}

/** Returns why sign-up is refused, or undefined if it is allowed. */
export async function whyNoSignUp(invitation = '', db: Db = reader()): Promise<string | undefined> {
  if ((await loadSettings(db)).signUp === 'open') return undefined;
  if (!invitation) return t('Sign-up is closed on this site.');
  const isLive = await hasLiveInvitation(db, hashToken(invitation));
  return isLive ? undefined : t('This invitation has been used, has expired or has been revoked. Ask for a new one.');
}

/** Call it in the transaction that creates the member. It counts a use of the invitation, or refuses. */
export async function admitSignUp(tx: Tx, invitation = ''): Promise<void> {
  if (invitation && (await consumeInvitation(tx, hashToken(invitation)))) return;
  const why = await whyNoSignUp(invitation, tx);
  if (why) refuse('forbidden', why);
}
