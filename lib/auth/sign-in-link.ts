// Signing in by a mailed link. Opening it only shows a button, so a mail scanner's visit does not use it up.
import { reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { findLink } from '@/db/queries/accounts/links';
import { findMember } from '@/db/queries/accounts/members';
import { t } from '../core/language/translate';
import { sendsMail } from '../notify/mail/enqueue';
import { loadSettings } from '../core/settings/settings';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { proveEmail } from './claim';
import { mailLink } from './email-proof';
import { deadLink, consumeLink } from './one-time-link';
import { takesPasswords } from './providers';
import { startSession } from './sessions';
import { hashToken } from '../core/runtime/token';
import type { Actor } from '../access/viewer';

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

/** Returns a session's token. `opener` is whoever is signed in where the link is used. */
export function signInWithLink(token: string, opener: Actor = null): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    await requireSignInLinks(tx);
    const link = await consumeLink(tx, 'sign-in', token);
    const member = await findMember(tx, link.memberId ?? 0);
    if (!member || member.email !== link.mailedTo) refuse('not-found', deadLink());
    await proveEmail(tx, link, member, opener);
    return startSession(tx, member.id, 'link');
  });
}
