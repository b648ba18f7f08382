// Signing in by a mailed link. Opening it only shows a button, so a mail scanner's visit does not use it up.
import { reader } from '@/db/connection';
import type { Db } from '@/db/engine';
import { findLink } from '@/db/links';
import { findMember, updateMember } from '@/db/members';
import { t } from '../language/translate';
import { sendsMail } from '../mail/enqueue';
import { loadSettings } from '../site/settings';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { mailLink } from './email-proof';
import { deadLink, spendLink } from './one-time-link';
import { takesPasswords } from './providers';
import { startSession } from './sessions';
import { hashToken } from './token';

/** A site without passwords lets people in only through its providers. */
export async function offersSignInLinks(db: Db = reader()): Promise<boolean> {
  return sendsMail() && takesPasswords() && (await loadSettings(db)).signInLinks === 'on';
}

async function requireSignInLinks(db: Db): Promise<void> {
  if (!(await offersSignInLinks(db))) refuse('forbidden', t('This site does not sign people in by a mailed link.'));
}

export function requestSignInLink(email: string, ip: string, next = ''): Promise<Result> {
  return writeConcurrently(async (tx) => {
    await requireSignInLinks(tx);
    await mailLink(tx, 'sign-in', email, ip, next);
  });
}

/** The name of the member whom the link would sign in, if it still works. */
export async function nameBehindSignInLink(token: string): Promise<string | undefined> {
  const link = await findLink(reader(), 'sign-in', hashToken(token));
  return link && (await findMember(reader(), link.memberId ?? 0))?.name;
}

/** Returns a session's token. The link also verifies the email address. */
export function signInWithLink(token: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    await requireSignInLinks(tx);
    const { memberId, mailedTo } = await spendLink(tx, 'sign-in', token);
    const member = await findMember(tx, memberId ?? 0);
    if (!member || member.email !== mailedTo) refuse('not-found', deadLink());
    if (member.verifiedAt === null) await updateMember(tx, member.id, { verifiedAt: Date.now() });
    return startSession(tx, member.id, 'link');
  });
}
