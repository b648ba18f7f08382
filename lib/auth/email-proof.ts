// Mailed links that prove ownership of an email address: verification, password reset and signing in.
import { asciiEmail } from '@/db/queries/accounts/email-spellings';
import type { Tx } from '@/db/engine/engine';
import { deleteLinks } from '@/db/queries/accounts/links';
import { findMember, lockMemberByEmail, type MemberRow, updateMember } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { enqueue, requireMail, sendsMail, type Message } from '../notify/mail/enqueue';
import { consume, tryConsume } from '../core/rate-limits/consume';
import { DAY, HOUR, MINUTE } from '../core/runtime/time';
import { localPath } from '../core/urls/url';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { emailKey } from '../access/identity';
import { createLink, consumeLink } from './one-time-link';
import { requirePasswords } from './providers';
import type { Actor } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';
import { rateLimits } from '../core/rate-limits/table';
import { claimOnce, releaseClaim } from '../core/rate-limits/claim-once';

const SIGN_IN_MINUTES = 15;
const MAX_NEXT_LENGTH = 4_000;
/** An address gets at most one unanswered confirmation mail in this time. Its link is valid as long. */
const CONFIRMATION_TTL = 365 * DAY;

const confirmationKey = (email: string): string => `confirmation for ${asciiEmail(email)}`;

/**
 * Sets a guest's email address and mails a confirmation link. Anyone can type any address, so each gets only one such
 * mail, however many guests give it. The result does not reveal whether a member has the address.
 */
export async function giveContactEmail(tx: Tx, guest: MemberRow, contactEmail: string): Promise<void> {
  if (!sendsMail() || guest.contactEmail === contactEmail) return;
  await updateMember(tx, guest.id, { contactEmail, verifiedAt: null });
  await deleteLinks(tx, 'verify', guest.id);
  if (!(await claimOnce(tx, confirmationKey(contactEmail), CONFIRMATION_TTL))) return;
  const url = await createLink(tx, 'verify', guest.id, { ttl: CONFIRMATION_TTL });
  // The mail contains nothing that the guest wrote, so it cannot carry spam.
  await enqueue(tx, { ...guest, contactEmail }, () => ({
    subject: t('Confirm your email address'),
    paragraphs: [
      t('Someone gave this email address with a comment. If that was you, open this link to hear of replies:'),
      url,
      t('If it was not, ignore this. You will get no more mail.'),
    ],
  }));
}

export async function askToVerify(tx: Tx, member: MemberRow): Promise<void> {
  if (!sendsMail()) return;
  await consume(tx, rateLimits.verificationMail(member.id));
  const url = await createLink(tx, 'verify', member.id);
  await enqueue(tx, member, () => ({
    subject: t('Verify your email address'),
    paragraphs: [
      t('Open this link within a day to verify the email address of your account:'),
      url,
      t('If you did not make an account, do not open it. You will then get no notices.'),
    ],
  }));
}

export function resendVerification(actor: Actor): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    requireMail();
    if (!member.email) refuse('invalid', t('Your account has no email address yet.'));
    if (member.verifiedAt === null) await askToVerify(tx, member);
  });
}

export function verifyEmail(token: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const { memberId } = await consumeLink(tx, 'verify', token);
    await updateMember(tx, memberId ?? 0, { verifiedAt: Date.now() });
    // Lets the owner confirm the same address again, as a guest in another browser.
    const contactEmail = (await findMember(tx, memberId ?? 0))?.contactEmail;
    if (contactEmail) await releaseClaim(tx, confirmationKey(contactEmail));
  });
}

const MAILED_LINKS = {
  reset: {
    ttl: HOUR,
    requestLimit: rateLimits.resetRequest,
    mailLimit: rateLimits.resetMail,
    message: (url: string): Message => ({
      subject: t('Set a new password'),
      paragraphs: [
        t('Open this link within an hour to set a new password. It works once.'),
        url,
        t('If you did not ask for this, ignore it. Your password stays as it is.'),
      ],
    }),
  },
  'sign-in': {
    ttl: SIGN_IN_MINUTES * MINUTE,
    requestLimit: rateLimits.signInLinkRequest,
    mailLimit: rateLimits.signInLinkMail,
    message: (url: string): Message => ({
      subject: t('Your link to sign in'),
      paragraphs: [
        t('Open this link within {minutes, plural, one {# minute} other {# minutes}} to sign in. It works once.', {
          minutes: SIGN_IN_MINUTES,
        }),
        url,
        t('If you did not ask for this, ignore it. Do not pass it on: whoever has it can sign in as you.'),
      ],
    }),
  },
};

/** Behaves the same whether or not the email address has an account. The link redirects to `next`. */
export async function mailLink(
  tx: Tx,
  purpose: keyof typeof MAILED_LINKS,
  email: string,
  ip: string,
  next: string,
): Promise<void> {
  const { ttl, requestLimit, mailLimit, message } = MAILED_LINKS[purpose];
  const address = emailKey(email);
  await consume(tx, requestLimit(ip));
  const isWithinLimit = await tryConsume(tx, mailLimit(asciiEmail(address)));
  const member = await lockMemberByEmail(tx, address);
  if (!member?.email || !isWithinLimit) return;
  const options = { ttl, mailedTo: member.email, next: next.length <= MAX_NEXT_LENGTH ? localPath(next, '') : '' };
  const url = await createLink(tx, purpose, member.id, options);
  await enqueue(tx, member, () => message(url));
}

export function requestPasswordReset(email: string, ip: string, next = ''): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMail();
    requirePasswords();
    await mailLink(tx, 'reset', email, ip, next);
  });
}
