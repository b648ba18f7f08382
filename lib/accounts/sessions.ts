import { deleteApiTokens } from '@/db/api-tokens';
import { deleteAttempts } from '@/db/attempts';
import { reader, transaction } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { findMemberByEmail, lockMemberByEmail, type MemberRow } from '@/db/members';
import { deleteSession, deleteSessionsOf, findSessionMember, insertSession } from '@/db/sessions';
import { count } from '../count';
import { spendUpFront, type RateLimit } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { DAY, MINUTE } from '../time';
import { attempt, refuse, writeConcurrently, type Result } from '../use-case';
import { emailKey } from './identity';
import { lockOwnAccount } from './own-account';
import { passwordMatches } from './password';
import { requirePasswords } from './providers';
import { hashToken, newToken } from './token';
import { toViewer, type Actor } from './viewer';

export const SESSION_LIFE = 30 * DAY;
export const SESSION_COOKIE = 'thicket.session';
/** An IP's limit on failures across all accounts is this multiple of its limit for one account. */
const IP_FACTOR = 5;
const WRONG_CREDENTIALS = 'The e-mail address or the password is wrong.';

/** Returns the session's token, for the cookie. */
export async function startSession(tx: Tx, memberId: number): Promise<string> {
  const token = newToken();
  await insertSession(tx, { tokenHash: hashToken(token), memberId, expiresAt: Date.now() + SESSION_LIFE });
  return token;
}

/** Checks a password under the limits on failures. Returns its owner, or undefined if it is wrong. */
export async function checkPassword(email: string, password: string, ip: string): Promise<MemberRow | undefined> {
  const { signInFailures } = await loadSettings();
  const limit = (key: string, most: number, scope: string): RateLimit => ({
    key: `sign-in ${key}`,
    most,
    windowMs: 10 * MINUTE,
    description: `${count(most, 'failed sign-in')} in 10 minutes${scope}`,
  });
  // The attempt is counted first and deleted on success, so that parallel guesses cannot exceed the limit.
  const attempts = await spendUpFront(
    limit(ip, signInFailures * IP_FACTOR, ' from one IP address'),
    limit(`${ip} ${emailKey(email)}`, signInFailures, ''),
  );
  const member = await findMemberByEmail(reader(), emailKey(email));
  if (!(await passwordMatches(password, member?.passwordHash))) return undefined;
  await transaction((tx) => deleteAttempts(tx, attempts), 'concurrent');
  return member;
}

export function signInWithPassword(email: string, password: string, ip: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    const member = (await checkPassword(email, password, ip)) ?? refuse('invalid', WRONG_CREDENTIALS);
    return transaction(async (tx) => {
      // The password may have been changed while it was being checked.
      const latest = await lockMemberByEmail(tx, emailKey(email));
      if (latest?.passwordHash !== member.passwordHash) refuse('invalid', WRONG_CREDENTIALS);
      return startSession(tx, member.id);
    }, 'concurrent');
  });
}

export async function viewerOfSession(token: string): Promise<Actor> {
  const member = await findSessionMember(reader(), hashToken(token), Date.now());
  return member ? toViewer(member) : null;
}

export function endSession(token: string): Promise<Result> {
  return writeConcurrently((tx) => deleteSession(tx, hashToken(token)));
}

/** Also revokes API tokens unless the member keeps them, because anyone with a session could have created one. */
export function endAllSessions(actor: Actor, { keepsApiTokens = false } = {}): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const { id } = await lockOwnAccount(tx, actor);
    await deleteSessionsOf(tx, id);
    if (!keepsApiTokens) await deleteApiTokens(tx, id);
  });
}
