// A member adds and removes their own second factors.
import type { PublicKeyCredentialCreationOptionsJSON } from 'simplewebauthn-server';
import { reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import {
  deleteAuthenticator,
  deleteFactors,
  deletePasskey,
  factorsOf,
  hasSecondFactor,
  insertPasskey,
  saveAuthenticator,
} from '@/db/queries/accounts/factors';
import { findMember, type MemberRow } from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import { confirmOwner } from '../confirm';
import { checkedNameField } from '@/lib/access/identity';
import { requireFullAccount, type Actor } from '@/lib/access/viewer';
import { revokeCredentials } from '../credentials';
import { t } from '@/lib/core/language/translate';
import { alertMember } from '@/lib/notify/mail/alert';
import { attempt, refuse, type Result } from '@/lib/core/use-case';
import { issueRecoveryCodes } from './recovery-codes';
import { needsSecondFactor } from '@/lib/access/factor-requirement';
import { enrolmentSecret, stepOfCode, normalizeCode } from './totp';
import { creationOptions, verifyCreation } from './webauthn';

const MAX_PASSKEYS = 20;

export interface OwnFactors {
  hasAny: boolean;
  authenticatorAddedAt?: number;
  passkeys: { id: number; name: string; createdAt: number; usedAt: number | null }[];
  recoveryCodesLeft: number;
}

/** The re-authentication that every change needs. */
export interface Confirmation {
  password: string;
  ip: string;
}

/** Adding a first factor ends all other sessions, and revokes API tokens unless `keepsApiTokens` is set. */
export interface Addition extends Confirmation {
  sessionToken: string;
  keepsApiTokens?: boolean;
}

/** Holds the new recovery codes if this was the member's first factor. */
type Added = Result<string[] | undefined>;

export function loadOwnFactors(actor: Actor): Promise<Result<OwnFactors>> {
  return attempt(async () => {
    requireFullAccount(actor);
    const { authenticator, passkeys, recoveryCodeHashes } = await factorsOf(reader(), actor.id);
    return {
      hasAny: authenticator !== undefined || passkeys.length > 0,
      authenticatorAddedAt: authenticator?.createdAt,
      passkeys: passkeys.map(({ id, name, createdAt, usedAt }) => ({ id, name, createdAt, usedAt })),
      recoveryCodesLeft: recoveryCodeHashes.length,
    };
  });
}

async function confirmed<Value>(
  actor: Actor,
  { password, ip }: Confirmation,
  change: (tx: Tx, member: MemberRow) => Promise<Value>,
): Promise<Value> {
  requireFullAccount(actor);
  const lockConfirmed = await confirmOwner(actor, password, ip);
  return transaction(async (tx) => change(tx, await lockConfirmed(tx)), 'concurrent');
}

function add(
  actor: Actor,
  addition: Addition,
  alert: () => string,
  store: (tx: Tx, memberId: number) => Promise<void>,
): Promise<string[] | undefined> {
  return confirmed(actor, addition, async (tx, member) => {
    const isFirst = !(await hasSecondFactor(tx, member.id));
    await store(tx, member.id);
    await alertMember(tx, member, alert);
    if (!isFirst) return undefined;
    await revokeCredentials(tx, member.id, 'first second factor', addition);
    // The member regains their staff role, which changes the badge on their comments.
    if (await needsSecondFactor(tx, member)) await touchSite(tx);
    return issueRecoveryCodes(tx, member.id);
  });
}

/** `nonce` identifies the secret that the page showed, and `code` proves that the app has it. */
export function addAuthenticator(actor: Actor, nonce: string, code: string, addition: Addition): Promise<Added> {
  return attempt(async () => {
    requireFullAccount(actor);
    const secret = await enrolmentSecret(addition.sessionToken, nonce);
    const lastStep = stepOfCode(secret, normalizeCode(code));
    if (!lastStep)
      refuse(
        'invalid',
        t('That is not the app’s code. Type its six digits, and check that its clock is right.'),
        'code',
      );
    const alert = (): string => t('An authenticator app was added to your account');
    return add(actor, addition, alert, async (tx, memberId) => {
      if ((await factorsOf(tx, memberId)).authenticator)
        refuse('conflict', t('Your account has an authenticator app already.'));
      await saveAuthenticator(tx, { memberId, secret, lastStep, createdAt: Date.now() });
    });
  });
}

/**
 * The first step of adding a passkey. It makes the second step's checks too, so that a device does not store a passkey
 * that the site then refuses.
 */
export function beginPasskey(
  actor: Actor,
  name: string,
  origin: string,
  { password, ip }: Confirmation,
): Promise<Result<PublicKeyCredentialCreationOptionsJSON>> {
  return attempt(async () => {
    requireFullAccount(actor);
    checkedNameField(name);
    await confirmOwner(actor, password, ip);
    const member = (await findMember(reader(), actor.id)) ?? refuse('signed-out', t('This account has been deleted.'));
    const { passkeys } = await factorsOf(reader(), actor.id);
    requireRoomAfter(passkeys);
    return creationOptions(member, passkeys, origin);
  });
}

function requireRoomAfter(passkeys: unknown[]): void {
  if (passkeys.length >= MAX_PASSKEYS)
    refuse(
      'conflict',
      t('The limit is {max, plural, one {# passkey} other {# passkeys}}. Remove one first.', { max: MAX_PASSKEYS }),
    );
}

/** `response` is the browser's, as JSON. */
export function addPasskey(
  actor: Actor,
  passkey: { name: string; response: string; origin: string },
  addition: Addition,
): Promise<Added> {
  return attempt(async () => {
    requireFullAccount(actor);
    const name = checkedNameField(passkey.name);
    const accept = await verifyCreation(actor.id, passkey.response, passkey.origin);
    const alert = (): string => t('A passkey was added to your account');
    return add(actor, addition, alert, async (tx, memberId) => {
      requireRoomAfter((await factorsOf(tx, memberId)).passkeys);
      const isNew = await insertPasskey(tx, { ...(await accept(tx)), memberId, name, createdAt: Date.now() });
      if (!isNew) refuse('conflict', t('That passkey belongs to an account already.'));
    });
  });
}

/** `which` is the authenticator app, or a passkey's id. */
export function removeFactor(
  actor: Actor,
  which: 'authenticator' | number,
  confirmation: Confirmation,
): Promise<Result> {
  return attempt(() =>
    confirmed(actor, confirmation, async (tx, member) => {
      const { authenticator, passkeys } = await factorsOf(tx, member.id);
      const isApp = which === 'authenticator';
      if (isApp ? !authenticator : !passkeys.some(({ id }) => id === which)) return;
      await (isApp ? deleteAuthenticator(tx, member.id) : deletePasskey(tx, which));
      await alertMember(tx, member, () =>
        isApp ? t('The authenticator app was removed from your account') : t('A passkey was removed from your account'),
      );
      if (await hasSecondFactor(tx, member.id)) return;
      if (await needsSecondFactor(tx, member)) {
        refuse(
          'conflict',
          member.role === 'admin'
            ? t('This site requires a second factor of its admins. Add another before you remove this one.')
            : t('This site requires a second factor of its moderators. Add another before you remove this one.'),
        );
      }
      await deleteFactors(tx, member.id);
    }),
  );
}

export function renewRecoveryCodes(actor: Actor, confirmation: Confirmation): Promise<Result<string[]>> {
  return attempt(() =>
    confirmed(actor, confirmation, async (tx, member) => {
      if (!(await hasSecondFactor(tx, member.id)))
        refuse('conflict', t('Recovery codes come with a second factor. Add one first.'));
      await alertMember(tx, member, () => t('Your recovery codes were replaced'));
      return issueRecoveryCodes(tx, member.id);
    }),
  );
}
