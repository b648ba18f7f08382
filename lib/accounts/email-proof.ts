// Mailed links that prove ownership of an email address: verification and password reset.
import type { Tx } from '@/db/engine';
import { lockMemberByEmail, updateMember, type MemberRow } from '@/db/members';
import { enqueue, requireMail, sendsMail } from '../mail/enqueue';
import { spend, trySpend } from '../rate-limit';
import { HOUR } from '../time';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { emailKey } from './identity';
import { createLink, spendLink } from './one-time-link';
import { lockOwnAccount } from './own-account';
import { requirePasswords } from './providers';
import type { Actor } from './viewer';

const MAILS_PER_HOUR = 5;
const RESETS_PER_IP = 20;

export async function askToVerify(tx: Tx, member: MemberRow): Promise<void> {
  if (!sendsMail()) return;
  const description = `${MAILS_PER_HOUR} verification mails an hour`;
  await spend(tx, { key: `verify ${member.id}`, most: MAILS_PER_HOUR, windowMs: HOUR, description });
  await enqueue(tx, member, {
    subject: 'Verify your email address',
    paragraphs: [
      'Open this link within a day to verify the email address of your account:',
      await createLink(tx, 'verify', member.id),
      'If you did not make an account, do not open it. You will then get no notices.',
    ],
  });
}

export function resendVerification(actor: Actor): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const member = await lockOwnAccount(tx, actor);
    requireMail();
    if (!member.email) refuse('invalid', 'Your account has no e-mail address yet.');
    if (member.verifiedAt === null) await askToVerify(tx, member);
  });
}

export function verifyEmail(token: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const { memberId } = await spendLink(tx, 'verify', token);
    await updateMember(tx, memberId ?? 0, { verifiedAt: Date.now() });
  });
}

/** The answer is the same whether or not the email address has an account. */
export function requestPasswordReset(email: string, ip: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMail();
    requirePasswords();
    const description = `${RESETS_PER_IP} requests an hour from one IP address`;
    await spend(tx, { key: `reset from ${ip}`, most: RESETS_PER_IP, windowMs: HOUR, description });
    const isWithinLimit = await trySpend(tx, {
      key: `reset for ${emailKey(email)}`,
      most: MAILS_PER_HOUR,
      windowMs: HOUR,
    });
    const member = await lockMemberByEmail(tx, emailKey(email));
    if (!member || !isWithinLimit) return;
    await enqueue(tx, member, {
      subject: 'Set a new password',
      paragraphs: [
        'Open this link within an hour to set a new password. It works once.',
        await createLink(tx, 'reset', member.id, HOUR),
        'If you did not ask for this, ignore it. Your password stays as it is.',
      ],
    });
  });
}
