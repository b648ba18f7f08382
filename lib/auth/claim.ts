// Anyone can sign up with someone else's email address. The address's owner claims the account by using a sign-in or
// reset link that was mailed to it. That revokes all earlier credentials.
import { reader } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { hasSecondFactor } from '@/db/queries/accounts/factors';
import { findLink, type LinkRow } from '@/db/queries/accounts/links';
import { findMember, updateMember, type MemberRow } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { enqueue } from '../notify/mail/enqueue';
import { paths } from '../core/urls/paths';
import { publicUrl } from '../core/config/config';
import { hashToken } from '../core/runtime/token';
import type { Actor } from '../access/viewer';
import { revokeCredentials } from './credentials';

export type ProvingLink = 'sign-in' | 'reset';

/** `opener` is whoever is signed in where the link is used. */
async function effectOf(db: Db, link: LinkRow, member: MemberRow, opener: Actor): Promise<'none' | 'verify' | 'claim'> {
  // A link that a moderator handed over was mailed to nobody, and proves nothing.
  if (member.verifiedAt !== null || link.mailedTo !== member.email) return 'none';
  // The link was opened while signed in to the account, so the same person controls both.
  if (opener?.id === member.id) return 'verify';
  // A mailed link must not bypass a staff member's second factor. The address stays unverified, so that it can still be
  // claimed after an admin removes the factor.
  return member.role !== 'member' && (await hasSecondFactor(db, member.id)) ? 'none' : 'claim';
}

export async function wouldClaim(purpose: ProvingLink, token: string, opener: Actor): Promise<boolean> {
  const link = await findLink(reader(), purpose, hashToken(token));
  const member = link && (await findMember(reader(), link.memberId ?? 0));
  return link !== undefined && member !== undefined && (await effectOf(reader(), link, member, opener)) === 'claim';
}

export function claimMessage(): string {
  return t(
    'Your email address is now verified. Someone else could have signed up with it, so every earlier way into the account has ended: any old password, sessions, second factors, linked providers and API tokens.',
  );
}

/** Call this after the link is consumed, and before the new session or password is stored. */
export async function proveEmail(tx: Tx, link: LinkRow, member: MemberRow, opener: Actor): Promise<void> {
  const effect = await effectOf(tx, link, member, opener);
  if (effect === 'none') return;
  await updateMember(tx, member.id, { verifiedAt: Date.now() });
  if (effect === 'verify') return;
  await revokeCredentials(tx, member.id, 'claim');
  // This bypasses `alertMember`, whose rate limit the previous holder could have exhausted.
  await enqueue(tx, member, () => ({
    subject: t('Earlier ways into your account have ended'),
    paragraphs: [claimMessage(), t('Add those that you want again: {url}', { url: publicUrl(paths.account()) })],
  }));
}
