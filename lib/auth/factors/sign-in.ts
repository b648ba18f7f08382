// Signing in with a passkey, and the second step of every other method. Each returns an open session's token.
import type { PublicKeyCredentialRequestOptionsJSON } from 'simplewebauthn-server';
import { deleteAttempts } from '@/db/queries/site/attempts';
import { reader, transaction } from '@/db/engine/connection';
import type { Db, Tx } from '@/db/engine/engine';
import { factorsOf, saveAuthenticator } from '@/db/queries/accounts/factors';
import { lockMember, type MemberRow } from '@/db/queries/accounts/members';
import { deleteSession, findSession } from '@/db/queries/accounts/sessions';
import type { SignInMethod } from '@/db/vocabulary';
import { takesPasswords } from '../providers';
import { startSession } from '../sessions';
import { hashToken } from '@/lib/core/runtime/token';
import { t } from '@/lib/core/language/translate';
import { alertMember } from '@/lib/notify/mail/alert';
import { consumeUpFront } from '@/lib/core/rate-limits/consume';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { consumeRecoveryCode } from './recovery-codes';
import { isStepUsed, looksLikeAppCode, stepOfCode, normalizeCode } from './totp';
import { requestOptions, verifyRequest } from './webauthn';
import { rateLimits } from '@/lib/core/rate-limits/table';

type Options = Result<PublicKeyCredentialRequestOptionsJSON>;

/** A site without passwords lets people in only through its providers. A passkey is then only a second factor. */
function requirePasskeySignIn(): void {
  if (!takesPasswords()) refuse('forbidden', t('This site signs people in only through a provider.'));
}

export function beginPasskeySignIn(origin: string): Promise<Options> {
  return attempt(async () => {
    requirePasskeySignIn();
    return requestOptions(origin);
  });
}

export function signInWithPasskey(response: string, origin: string): Promise<Result<string>> {
  return attempt(async () => {
    requirePasskeySignIn();
    const accept = await verifyRequest(response, origin);
    return transaction(async (tx) => startSession(tx, await accept(tx), 'passkey'), 'concurrent');
  });
}

/** The factors that can complete a pending session. */
export interface SecondStep {
  hasAuthenticator: boolean;
  hasPasskey: boolean;
}

/** Undefined unless the token is that of a pending session. */
export async function loadSecondStep(token = ''): Promise<SecondStep | undefined> {
  const pending = token ? await findSession(reader(), hashToken(token), 'pending') : undefined;
  if (!pending) return undefined;
  const { authenticator, passkeys } = await factorsOf(reader(), pending.member.id);
  return { hasAuthenticator: authenticator !== undefined, hasPasskey: passkeys.length > 0 };
}

async function pendingSession(db: Db, token: string): Promise<{ member: MemberRow; method: SignInMethod | null }> {
  return (
    (await findSession(db, hashToken(token), 'pending')) ??
    refuse('not-found', t('This sign-in has expired. Start again.'))
  );
}

/** Exchanges the pending session for an open one, unless `check` refuses. */
function complete(token: string, memberId: number, check: (tx: Tx) => Promise<unknown>): Promise<string> {
  return transaction(async (tx) => {
    await lockMember(tx, memberId);
    const { method } = await pendingSession(tx, token);
    await check(tx);
    await deleteSession(tx, memberId, hashToken(token));
    return startSession(tx, memberId, method ?? 'password', { gaveSecondFactor: true });
  }, 'concurrent');
}

export function beginSecondStepByPasskey(token: string, origin: string): Promise<Options> {
  return attempt(async () => {
    const { id: memberId } = (await pendingSession(reader(), token)).member;
    return requestOptions(origin, { memberId, passkeys: (await factorsOf(reader(), memberId)).passkeys });
  });
}

export function secondStepByPasskey(token: string, response: string, origin: string): Promise<Result<string>> {
  return attempt(async () => {
    const { id } = (await pendingSession(reader(), token)).member;
    return complete(token, id, await verifyRequest(response, origin, id));
  });
}

/** `typed` is the app's code, or a recovery code. */
export function secondStepByCode(token: string, typed: string): Promise<Result<string>> {
  return attempt(async () => {
    const [{ member }, code] = [await pendingSession(reader(), token), normalizeCode(typed)];
    if (!looksLikeAppCode(code)) return complete(token, member.id, (tx) => takeRecoveryCode(tx, member, code));
    // The attempt is counted first and deleted on success, so that parallel guesses cannot exceed the limit.
    const attempts = await consumeUpFront(rateLimits.wrongCodeHourly(member.id), rateLimits.wrongCodeDaily(member.id));
    return complete(token, member.id, async (tx) => {
      await takeAppCode(tx, member.id, code);
      await deleteAttempts(tx, attempts);
    });
  });
}

async function takeAppCode(tx: Tx, memberId: number, code: string): Promise<void> {
  const { authenticator } = await factorsOf(tx, memberId);
  const lastStep = authenticator && stepOfCode(authenticator.secret, code);
  if (!authenticator || !lastStep) refuse('invalid', t('That code is wrong, or has expired.'), 'code');
  if (isStepUsed(lastStep, authenticator.lastStep))
    refuse('invalid', t('That code has been used. Wait for the app’s next one.'), 'code');
  await saveAuthenticator(tx, { ...authenticator, lastStep });
}

async function takeRecoveryCode(tx: Tx, member: MemberRow, code: string): Promise<void> {
  if (!(await consumeRecoveryCode(tx, member.id, code)))
    refuse('invalid', t('That code is wrong, or has been used.'), 'code');
  const left = (await factorsOf(tx, member.id)).recoveryCodeHashes.length;
  await alertMember(tx, member, () =>
    t('A recovery code was used to sign in ({left, plural, one {# code} other {# codes}} left)', { left }),
  );
}
