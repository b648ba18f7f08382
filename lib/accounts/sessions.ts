import { deleteAttempts } from '@/db/attempts';
import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { findMemberByEmail, type MemberRow } from '@/db/members';
import { deleteSession, deleteSessionsOf, findSessionMember, insertSession } from '@/db/sessions';
import { count } from '../count';
import { spend } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { DAY, MINUTE } from '../time';
import { attempt, refuse, write, type Result } from '../use-case';
import { emailKey } from './identity';
import { passwordMatches } from './password';
import { requirePasswords } from './providers';
import { hashToken, newToken } from './token';
import { requireSignedIn, toViewer, type Actor } from './viewer';

export const SESSION_LIFE = 30 * DAY;
export const SESSION_COOKIE = 'thicket.session';
/** How many accounts' worth of failures one network address gets. */
const ADDRESS_FACTOR = 5;

/** Returns the session's token, for the cookie. */
export async function startSession(tx: Tx, memberId: number): Promise<string> {
  const token = newToken();
  await insertSession(tx, { tokenHash: hashToken(token), memberId, expiresAt: Date.now() + SESSION_LIFE });
  return token;
}

/** Checks a password under the limits on failures. Returns its owner, or undefined if it is wrong. */
export async function checkPassword(email: string, password: string, address: string): Promise<MemberRow | undefined> {
  // The attempt is counted before it is checked and forgiven after, so that parallel guesses cannot pass the limit.
  const attempts = await transaction(async (tx) => {
    const { signInFailures } = await loadSettings(tx);
    const limit = (key: string, most: number, scope: string): Promise<number> =>
      spend(tx, {
        key: `sign-in ${key}`,
        most,
        windowMs: 10 * MINUTE,
        description: `${count(most, 'failed sign-in')} in 10 minutes${scope}`,
      });
    return [
      await limit(address, signInFailures * ADDRESS_FACTOR, ' from one network address'),
      await limit(`${address} ${emailKey(email)}`, signInFailures, ''),
    ];
  }, 'concurrent');
  const member = await findMemberByEmail(reader(), emailKey(email));
  if (!(await passwordMatches(password, member?.passwordHash))) return undefined;
  await transaction((tx) => deleteAttempts(tx, attempts), 'concurrent');
  return member;
}

export function signInWithPassword(email: string, password: string, address: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    const member = await checkPassword(email, password, address);
    return transaction(async (tx) => {
      // The password may have been changed while it was being checked.
      const latest = await findMemberByEmail(tx, emailKey(email));
      if (!member || latest?.passwordHash !== member.passwordHash) {
        refuse('invalid', 'The e-mail address or the password is wrong.');
      }
      return startSession(tx, member.id);
    });
  });
}

export async function viewerOfSession(token: string): Promise<Actor> {
  const member = await findSessionMember(reader(), hashToken(token), Date.now());
  return member ? toViewer(member) : null;
}

export function endSession(token: string): Promise<Result> {
  return write((tx) => deleteSession(tx, hashToken(token)));
}

export function endAllSessions(actor: Actor): Promise<Result> {
  return write(async (tx) => {
    requireSignedIn(actor);
    await deleteSessionsOf(tx, actor.id);
  });
}
