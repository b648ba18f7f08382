// Signing in with an OAuth or OpenID Connect identity.
import { reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import {
  deleteIdentities,
  findIdentity,
  insertIdentity,
  issuersOf,
  lockIdentity,
} from '@/db/queries/accounts/identities';
import { deleteLinks, lockLink } from '@/db/queries/accounts/links';
import {
  findMemberByEmail,
  insertMember,
  lockMember,
  lockMemberByEmail,
  reserveEmail,
  updateMember,
  type MemberRow,
} from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import { currentLanguage, t } from '../core/language/translate';
import { alertMember } from '../notify/mail/alert';
import { tryConsume } from '../core/rate-limits/consume';
import { MINUTE } from '../core/runtime/time';
import { attempt, refuse, writeConcurrently, type Result } from '../core/use-case';
import { askToVerify } from './email-proof';
import { confirmOwner } from './confirm';
import { countSignUp } from './create-member';
import { claimSetup } from './first-admin';
import { emailKey, isEmail } from '../access/identity';
import { admitSignUp } from './invitations';
import { createLinkToken } from './one-time-link';
import { freeName, showsEmailClaim } from './provider-name';
import { providers, takesPasswords } from './providers';
import { startSession } from './sessions';
import { hashToken } from '../core/runtime/token';
import { requireFullAccount, requireOwnSignIn, type Actor, type Viewer } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';
import { rateLimits } from '../core/rate-limits/table';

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

/** How long a member has to sign in at the provider after confirming that they want to link it. */
const PERMIT_TTL = 15 * MINUTE;

interface Linking {
  linkTo: Viewer;
  /** From `permitLinking`. */
  permit: string;
}

/** Set when the sign-in also links an account, creates the first admin or takes up an invitation. */
export type SignInPurpose = Linking | { setupToken: string } | { invitation: string };

/** Returns a permit to link one identity. It works once, and only in the session that asked for it. */
export function permitLinking(actor: Actor, password: string, ip: string): Promise<Result<string>> {
  return attempt(async () => {
    requireFullAccount(actor);
    const lockConfirmed = await confirmOwner(actor, password, ip);
    return transaction(async (tx) => {
      await lockConfirmed(tx);
      await deleteLinks(tx, 'provider', actor.id);
      return createLinkToken(tx, 'provider', actor.id, { ttl: PERMIT_TTL, sessionHash: actor.sessionHash });
    }, 'concurrent');
  });
}

async function consumePermit(tx: Tx, { linkTo, permit }: Linking): Promise<void> {
  const link = await lockLink(tx, 'provider', hashToken(permit));
  if (link?.memberId !== linkTo.id || link.sessionHash !== (linkTo.sessionHash ?? null))
    refuse('forbidden', t('Nothing was linked, because that was not confirmed or took too long. Try again.'));
  await deleteLinks(tx, 'provider', linkTo.id);
}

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
      if (purpose && 'linkTo' in purpose) await consumePermit(tx, purpose);
      const ownerId = known?.memberId ?? linkTo ?? (await holderOfEmail(tx, identity))?.id;
      const memberId = ownerId ?? (await createMemberFor(tx, identity, purpose));
      const member = (await lockMember(tx, memberId)) ?? refuse('signed-out', t('This account has been deleted.'));
      if (!known) await insertIdentity(tx, { issuer, subject, memberId, createdAt: Date.now() });
      if (!known && ownerId) {
        const provider = providers().find((each) => each.issuer === issuer)?.name ?? issuer;
        await alertMember(tx, member, () => t('{provider} was linked to your account', { provider }));
      }
      if (isSetup) await updateMember(tx, memberId, { role: 'admin' });
      if (!member.email) await adoptEmail(tx, member, identity);
      if (showsEmailClaim(member.name, identity.name)) {
        await updateMember(tx, memberId, await freeName(tx));
        await touchSite(tx);
      }
      return startSession(tx, memberId, 'provider', { isSignUp: !ownerId });
    }, 'concurrent');
  });
}

/** An email address proves that two accounts are one person's only if both sides have verified it. */
function isSamePerson(identity: OAuthIdentity, holder: MemberRow | undefined): boolean {
  return identity.isEmailVerified && Boolean(holder?.verifiedAt);
}

/** Whether this counts as a sign-up: it would create a member, or be refused because the email address is taken. */
async function isSignUp(identity: OAuthIdentity): Promise<boolean> {
  if (identity.isEmailUnavailable || (await findIdentity(reader(), identity.issuer, identity.subject))) return false;
  return !isSamePerson(identity, await findMemberByEmail(reader(), emailKey(identity.email ?? '')));
}

/** The member whom a new identity joins by its email address, if any. */
async function holderOfEmail(tx: Tx, identity: OAuthIdentity): Promise<MemberRow | undefined> {
  // Going on without the email address could give a member a second account.
  if (identity.isEmailUnavailable) {
    refuse('unavailable', t('The provider could not give your email address just now. Try again in a moment.'));
  }
  const email = emailKey(identity.email ?? '');
  if (!isEmail(email) || (await reserveEmail(tx, email))) return undefined;
  const holder = await lockMemberByEmail(tx, email);
  if (holder && isSamePerson(identity, holder)) return holder;
  refuse(
    'conflict',
    t('A member already has that email address. Sign in as them first, then link this under Your account.'),
  );
}

async function createMemberFor(tx: Tx, identity: OAuthIdentity, purpose?: SignInPurpose): Promise<number> {
  if (!purpose || 'invitation' in purpose) await admitSignUp(tx, purpose?.invitation);
  const name = await freeName(tx, identity.name);
  return (await insertMember(tx, { ...name, lastLanguage: currentLanguage(), createdAt: Date.now() })).id;
}

/** Gives the provider's email address to a member who has none. If it is unverified, a verification mail is sent. */
async function adoptEmail(tx: Tx, member: MemberRow, identity: OAuthIdentity): Promise<void> {
  const email = emailKey(identity.email ?? '');
  if (!isEmail(email) || !(await tryConsume(tx, rateLimits.emailChange(member.id))) || !(await reserveEmail(tx, email)))
    return;
  const changes = { email, verifiedAt: identity.isEmailVerified ? Date.now() : null };
  await updateMember(tx, member.id, changes);
  if (!identity.isEmailVerified) await askToVerify(tx, { ...member, ...changes });
}

export function unlinkIdentity(actor: Actor, providerId: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    const provider = providers().find(({ id }) => id === providerId) ?? refuse('not-found', t('No such provider.'));
    if (!(await issuersOf(tx, member.id)).includes(provider.issuer)) return;
    await deleteIdentities(tx, member.id, provider.issuer);
    const left = await issuersOf(tx, member.id);
    const hasPassword = takesPasswords() && member.passwordHash && member.email;
    if (!hasPassword && !providers().some(({ issuer }) => left.includes(issuer))) {
      refuse(
        'conflict',
        t('{provider} is your only way to sign in, so it cannot be unlinked.', { provider: provider.name }),
      );
    }
    await alertMember(tx, member, () => t('{provider} was unlinked from your account', { provider: provider.name }));
  });
}
