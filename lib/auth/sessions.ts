import { deleteAttempts } from '@/db/queries/site/attempts';
import { reader, transaction } from '@/db/engine/connection';
import { asciiEmail } from '@/db/queries/accounts/email-spellings';
import type { Tx } from '@/db/engine/engine';
import { hasSecondFactor } from '@/db/queries/accounts/factors';
import {
  findMember,
  findMemberByEmail,
  lockMember,
  lockMemberByEmail,
  updateMember,
  type MemberRow,
} from '@/db/queries/accounts/members';
import {
  deleteSession,
  deleteLegacyFrameSessions,
  findSession,
  insertSession,
  type SessionRow,
} from '@/db/queries/accounts/sessions';
import type { SignInMethod } from '@/db/vocabulary';
import { actingViewer } from '../access/factor-requirement';
import { currentLanguage, t } from '../core/language/translate';
import { consumeUpFront } from '../core/rate-limits/consume';
import { requests } from '../core/request';
import { DAY, MINUTE } from '../core/runtime/time';
import { attempt, refuse, unwrap, writeConcurrently, type Result } from '../core/use-case';
import { emailKey } from '../access/identity';
import { passwordMatches } from './password';
import { requirePasswords } from './providers';
import { hashToken, newToken } from '../core/runtime/token';
import { type Actor } from '../access/viewer';
import { revokeCredentials } from './credentials';
import { lockOwnAccount } from '../access/lock-account';
import { rateLimits } from '../core/rate-limits/table';

export const SESSION_TTL = 30 * DAY;
/** A guest has no way to sign in again. */
export const GUEST_SESSION_TTL = 365 * DAY;
export const SESSION_COOKIE = 'thicket.session';
/** Holds the session of an article's frame. The browser keeps one for each site that embeds threads. */
export const FRAME_COOKIE = 'thicket.frame';
const wrongCredentials = (): string => t('The email address or the password is wrong.');

/** How long a member has to give their second factor. */
const PENDING_TTL = 10 * MINUTE;
const MAX_USER_AGENT_LENGTH = 400;

/** These methods need no second step: a passkey is two factors, and a frame's session comes from an open session. */
const SINGLE_STEP_METHODS: SignInMethod[] = ['passkey', 'frame'];

interface SessionStart {
  gaveSecondFactor?: boolean;
  /** The account has just been created. */
  isSignUp?: boolean;
  /** For a frame's session: the main session that it came from. */
  parent?: SessionRow;
}

/**
 * Every way of signing in ends here. If the member has a second factor, the session is only pending until they give
 * that. Lock the member first. Returns the session's token, for the cookie.
 */
export async function startSession(
  tx: Tx,
  memberId: number,
  method: SignInMethod,
  { gaveSecondFactor = false, isSignUp = false, parent }: SessionStart = {},
): Promise<string> {
  const isPending = !gaveSecondFactor && !SINGLE_STEP_METHODS.includes(method) && (await hasSecondFactor(tx, memberId));
  const [token, createdAt] = [newToken(), Date.now()];
  const ttl = isPending ? PENDING_TTL : method === 'guest' ? GUEST_SESSION_TTL : SESSION_TTL;
  await insertSession(tx, {
    ...{ tokenHash: hashToken(token), memberId, method, createdAt },
    status: isPending ? 'pending' : 'open',
    expiresAt: parent?.expiresAt ?? createdAt + ttl,
    parentHash: parent?.tokenHash,
    isSignUp: parent?.isSignUp ?? Number(isSignUp),
    userAgent: requests.getStore()?.userAgent?.slice(0, MAX_USER_AGENT_LENGTH),
  });
  if (requests.getStore()) await noteLanguage(tx, memberId);
  return token;
}

/** On a site that follows the browser's language, a member's mail is in the one that they last signed in with. */
async function noteLanguage(tx: Tx, memberId: number): Promise<void> {
  const lastLanguage = currentLanguage();
  if ((await findMember(tx, memberId))?.lastLanguage !== lastLanguage)
    await updateMember(tx, memberId, { lastLanguage });
}

/** Checks a password under the limits on failures. Returns its owner, or undefined if it is wrong. */
export async function checkPassword(email: string, password: string, ip: string): Promise<MemberRow | undefined> {
  // The attempt is counted first and deleted on success, so that parallel guesses cannot exceed the limit.
  const attempts = await consumeUpFront(
    rateLimits.failedSignInPerIp(ip),
    rateLimits.failedSignIn(`${ip} ${asciiEmail(emailKey(email))}`),
  );
  const member = await findMemberByEmail(reader(), emailKey(email));
  const matches = await attempt(() => passwordMatches(password, member?.passwordHash));
  if (matches.ok && !matches.value) return undefined;
  // A password that the site was too busy to check is no failure either.
  await transaction((tx) => deleteAttempts(tx, attempts), 'concurrent');
  unwrap(matches);
  return member;
}

export function signInWithPassword(email: string, password: string, ip: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasswords();
    const member = (await checkPassword(email, password, ip)) ?? refuse('invalid', wrongCredentials());
    return transaction(async (tx) => {
      // The password may have been changed while it was being checked.
      const latest = await lockMemberByEmail(tx, emailKey(email));
      if (latest?.passwordHash !== member.passwordHash) refuse('invalid', wrongCredentials());
      return startSession(tx, member.id, 'password');
    }, 'concurrent');
  });
}

export async function viewerOfSession(token: string): Promise<Actor> {
  const session = await findSession(reader(), hashToken(token), 'open');
  if (!session) return null;
  return {
    ...(await actingViewer(session.member)),
    sessionHash: session.tokenHash,
    // A handover to a frame is not a fresh sign-in, because an old session can do it at any time.
    signedInAt: session.method === 'frame' ? undefined : (session.createdAt ?? undefined),
    signedUpHere: session.isSignUp === 1,
  };
}

function withLockedSession(token: string, work: (tx: Tx, session: SessionRow) => Promise<void>): Promise<Result> {
  return writeConcurrently(async (tx) => {
    const session = await findSession(tx, hashToken(token));
    if (!session) return;
    await lockMember(tx, session.memberId);
    await work(tx, session);
  });
}

/** Signs a browser out. The site's session and those of its frames end together, whichever of them the token names. */
export function endSession(token: string): Promise<Result> {
  return withLockedSession(token, async (tx, session) => {
    const hashes = [session.parentHash ?? session.tokenHash, ...(await deleteLegacyFrameSessions(tx, session))];
    for (const hash of hashes) await deleteSession(tx, session.memberId, hash);
  });
}

/** Ends a session whose cookie is being overwritten. Unlike `endSession`, it leaves a frame's parent session open. */
export function discardSession(token: string): Promise<Result> {
  return withLockedSession(token, (tx, { memberId, tokenHash }) => deleteSession(tx, memberId, tokenHash));
}

export function endAllSessions(actor: Actor, { keepsApiTokens = false } = {}): Promise<Result> {
  return writeConcurrently(async (tx) => {
    await revokeCredentials(tx, (await lockOwnAccount(tx, actor)).id, 'sign out everywhere', { keepsApiTokens });
  });
}
