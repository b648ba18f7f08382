// Signing in with an OAuth or OpenID Connect identity.
import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { deleteIdentities, findIdentity, insertIdentity, issuersOf, lockIdentity } from '@/db/identities';
import { findMemberByEmail, insertMember, lockMember, lockMemberByEmail } from '@/db/members';
import { reserveEmail, updateMember, type MemberRow } from '@/db/members';
import { touchSite } from '@/db/versions';
import { currentLanguage, t } from '../language/translate';
import { trySpend } from '../rate-limit';
import { attempt, refuse, writeConcurrently, type Result } from '../use-case';
import { askToVerify } from './email-proof';
import { emailChangeLimit } from './change-account';
import { countSignUp } from './create-member';
import { claimSetup } from './first-admin';
import { emailKey, isEmail } from './identity';
import { admitSignUp } from './invitations';
import { lockOwnAccount } from './own-account';
import { freeName, showsEmailClaim } from './provider-name';
import { providers, takesPasswords } from './providers';
import { startSession } from './sessions';
import { requireOwnSignIn, type Actor, type Viewer } from './viewer';

/** A provider's claims about a person. */
export interface OAuthIdentity {
  issuer: string;
  subject: string;
  name?: string;
  email?: string;
  isEmailVerified: boolean;
  /** Fetching the email address failed. The person may still have one. */
  isEmailUnavailable?: boolean;
}

/** Set when the sign-in also links an account, creates the first admin or takes up an invitation. */
export type SignInPurpose = { linkTo: Viewer } | { setupToken: string } | { invitation: string };

/** Returns a session's token. */
export function signInWithOAuth(identity: OAuthIdentity, ip: string, purpose?: SignInPurpose): Promise<Result<string>> {
  return attempt(async () => {
    if (purpose && 'linkTo' in purpose) requireOwnSignIn(purpose.linkTo);
    if ((!purpose || 'invitation' in purpose) && (await isSignUp(identity))) await countSignUp(ip);
    return transaction(async (tx) => {
      const { issuer, subject } = identity;
      const linkTo = purpose && 'linkTo' in purpose ? purpose.linkTo.id : undefined;
      const isSetup = purpose !== undefined && 'setupToken' in purpose;
      if (isSetup) await claimSetup(tx, purpose.setupToken);

      const known = await lockIdentity(tx, issuer, subject);
      if (known && linkTo && known.memberId !== linkTo)
        refuse('conflict', t('That account already signs in another member.'));
      const memberId = known?.memberId ?? linkTo ?? (await findOrCreateMember(tx, identity, purpose));
      const member = (await lockMember(tx, memberId)) ?? refuse('signed-out', t('This account has been deleted.'));
      if (!known) await insertIdentity(tx, { issuer, subject, memberId, createdAt: Date.now() });
      if (isSetup) await updateMember(tx, memberId, { role: 'admin' });
      if (!member.email) await adoptEmail(tx, member, identity);
      if (showsEmailClaim(member.name, identity.name)) {
        await updateMember(tx, memberId, await freeName(tx));
        await touchSite(tx);
      }
      return startSession(tx, memberId, 'provider');
    }, 'concurrent');
  });
}

/** An email address proves that two accounts are one person's only if both sides have verified it. */
function isSamePerson(identity: OAuthIdentity, holderOfEmail: MemberRow | undefined): boolean {
  return identity.isEmailVerified && Boolean(holderOfEmail?.verifiedAt);
}

/** Whether this counts as a sign-up: it would create a member, or be refused because the email address is taken. */
async function isSignUp(identity: OAuthIdentity): Promise<boolean> {
  if (identity.isEmailUnavailable || (await findIdentity(reader(), identity.issuer, identity.subject))) return false;
  return !isSamePerson(identity, await findMemberByEmail(reader(), emailKey(identity.email ?? '')));
}

/** Returns the id of the member that a new identity belongs to. */
async function findOrCreateMember(tx: Tx, identity: OAuthIdentity, purpose?: SignInPurpose): Promise<number> {
  // Going on without the email address could give a member a second account.
  if (identity.isEmailUnavailable) {
    refuse('unavailable', t('The provider could not give your email address just now. Try again in a moment.'));
  }
  const email = emailKey(identity.email ?? '');
  if (isEmail(email) && !(await reserveEmail(tx, email))) {
    const holder = await lockMemberByEmail(tx, email);
    if (holder && isSamePerson(identity, holder)) return holder.id;
    refuse(
      'conflict',
      t('A member already has that email address. Sign in as them first, then link this under Your account.'),
    );
  }
  if (!purpose || 'invitation' in purpose) await admitSignUp(tx, purpose?.invitation);
  const name = await freeName(tx, identity.name);
  return (await insertMember(tx, { ...name, lastLanguage: currentLanguage(), createdAt: Date.now() })).id;
}

/** Gives the provider's email address to a member who has none. If it is unverified, a verification mail is sent. */
async function adoptEmail(tx: Tx, member: MemberRow, identity: OAuthIdentity): Promise<void> {
  const email = emailKey(identity.email ?? '');
  if (!isEmail(email) || !(await trySpend(tx, emailChangeLimit(member.id))) || !(await reserveEmail(tx, email))) return;
  const changes = { email, verifiedAt: identity.isEmailVerified ? Date.now() : null };
  await updateMember(tx, member.id, changes);
  if (!identity.isEmailVerified) await askToVerify(tx, { ...member, ...changes });
}

export function unlinkIdentity(actor: Actor, providerId: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    const provider = providers().find(({ id }) => id === providerId) ?? refuse('not-found', t('No such provider.'));
    await deleteIdentities(tx, member.id, provider.issuer);
    const left = await issuersOf(tx, member.id);
    const hasPassword = takesPasswords() && member.passwordHash && member.email;
    if (!hasPassword && !providers().some(({ issuer }) => left.includes(issuer))) {
      refuse(
        'conflict',
        t('{provider} is your only way to sign in, so it cannot be unlinked.', { provider: provider.name }),
      );
    }
  });
}
