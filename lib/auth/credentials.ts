// Lists the credentials that each account event revokes. Deleting an account erases them all, with its other data.
import { deleteApiTokens } from '@/db/queries/accounts/api-tokens';
import type { Tx } from '@/db/engine/engine';
import { deleteFactors } from '@/db/queries/accounts/factors';
import { deleteIdentities } from '@/db/queries/accounts/identities';
import { deleteInvitationsOf } from '@/db/queries/accounts/invitations';
import { deleteLinks } from '@/db/queries/accounts/links';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { deleteSessionsOf } from '@/db/queries/accounts/sessions';
import { touchSite } from '@/db/queries/posts/versions';
import { hashToken } from '../core/runtime/token';

/** The credentials that the member chooses to keep. */
export interface Exemptions {
  /** The session in which they make the change. */
  sessionToken?: string;
  keepsApiTokens?: boolean;
}

/** How to revoke each kind of credential. */
const REVOKE = {
  password: (tx, id) => updateMember(tx, id, { passwordHash: null }),
  /** Open, pending and frames' sessions, with the short-lived links that a session can ask for. */
  async sessions(tx, id, { sessionToken }) {
    await deleteSessionsOf(tx, id, sessionToken && hashToken(sessionToken));
    for (const purpose of ['handover', 'download', 'provider'] as const) await deleteLinks(tx, purpose, id);
  },
  async apiTokens(tx, id, { keepsApiTokens }) {
    if (!keepsApiTokens) await deleteApiTokens(tx, id);
  },
  providers: (tx, id) => deleteIdentities(tx, id),
  /** Passkeys, the authenticator app and recovery codes. */
  async secondFactors(tx, id) {
    await deleteFactors(tx, id);
    // A staff member may lose their role with the factor, which changes the badge on their comments.
    if ((await findMember(tx, id))?.role !== 'member') await touchSite(tx);
  },
  signInLinks: (tx, id) => deleteLinks(tx, 'sign-in', id),
  resetLinks: (tx, id) => deleteLinks(tx, 'reset', id),
  verifyLinks: (tx, id) => deleteLinks(tx, 'verify', id),
  invitations: deleteInvitationsOf,
} satisfies Record<string, (tx: Tx, memberId: number, exemptions: Exemptions) => Promise<void>>;

type Credential = keyof typeof REVOKE;

const REVOKED_BY = {
  'sign out everywhere': ['sessions', 'apiTokens', 'signInLinks', 'resetLinks'],
  'password change': ['sessions', 'apiTokens', 'signInLinks', 'resetLinks'],
  // The owner may be recovering a stolen account. Second factors stay, or the mailbox alone would open the account.
  'password reset': ['sessions', 'apiTokens', 'providers', 'signInLinks', 'resetLinks'],
  // Whoever set up the account may not be the owner of its email address.
  claim: Object.keys(REVOKE) as Credential[],
  // Links that went to the old email address prove nothing about the new one.
  'email change': ['signInLinks', 'resetLinks', 'verifyLinks'],
  // These were issued without the factor.
  'first second factor': ['sessions', 'apiTokens', 'signInLinks'],
  // A lost phone may hold a session.
  'factor reset': ['secondFactors', 'sessions', 'signInLinks'],
  'operator reset': ['secondFactors', 'sessions', 'signInLinks', 'resetLinks'],
  // A moderator may hold a reset link for the account, which must not outlast a promotion.
  'role change': ['resetLinks'],
} satisfies Record<string, Credential[]>;

export type AccountEvent = keyof typeof REVOKED_BY;

/** Call it in the event's transaction, with the member locked. */
export async function revokeCredentials(
  tx: Tx,
  memberId: number,
  event: AccountEvent,
  exemptions: Exemptions = {},
): Promise<void> {
  for (const credential of REVOKED_BY[event]) await REVOKE[credential](tx, memberId, exemptions);
}
