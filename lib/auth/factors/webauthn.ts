// WebAuthn's registration and authentication ceremonies. `origin` is the site's origin.
import { isIP } from 'node:net';
import type {
  AuthenticationResponseJSON,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
  RegistrationResponseJSON,
} from 'simplewebauthn-server';
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findPasskey, recordPasskeyUse, type PasskeyRow } from '@/db/queries/accounts/factors';
import { lockMember, type MemberRow } from '@/db/queries/accounts/members';
import { newToken } from '@/lib/core/runtime/token';
import { t } from '@/lib/core/language/translate';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { isSigned, signature } from '@/lib/core/config/secret';
import { loadSettings } from '@/lib/core/settings/settings';
import { isUnexpired, MINUTE } from '@/lib/core/runtime/time';
import { refuse } from '@/lib/core/use-case';
import { claimOnce } from '@/lib/core/rate-limits/claim-once';

// The package has an alias, because next-auth would otherwise hold it to version 9 for a provider that we do not use.
const webauthn = lazyPackage<typeof import('simplewebauthn-server')>('simplewebauthn-server');
const helpers = lazyPackage<typeof import('simplewebauthn-server/helpers')>('simplewebauthn-server/helpers');

const CHALLENGE_TTL = 5 * MINUTE;
const MAX_RESPONSE_LENGTH = 20_000;
const notAccepted = (): string => t('The passkey was not accepted. Try again.');

/** Browsers offer passkeys only to a host name, and over plain HTTP only to localhost. */
export function passkeysWorkAt(origin: string): boolean {
  if (!URL.canParse(origin)) return false;
  const { protocol, hostname } = new URL(origin);
  return protocol === 'https:' ? !isIP(hostname.replace(/[[\]]/g, '')) : /(^|\.)localhost$/.test(hostname);
}

function relyingPartyAt(origin: string): string {
  if (!passkeysWorkAt(origin)) refuse('invalid', t('Passkeys need a site that has a host name and HTTPS.'));
  return new URL(origin).hostname;
}

/** Challenges are signed, so issuing one stores nothing. `scope` ties it to a ceremony and a member. */
async function newChallenge(scope: string): Promise<string> {
  const terms = `${Date.now() + CHALLENGE_TTL}.${newToken()}`;
  return `${terms}.${await signature(`passkey ${scope} ${terms}`)}`;
}

/** Returns the values that a response must match, and `consume`, which marks its challenge as used. */
function expectations(scope: string, origin: string) {
  let key = '';
  async function expectedChallenge(encoded: string): Promise<boolean> {
    const [expiresAt, id, signed = ''] = Buffer.from(encoded, 'base64url').toString().split('.');
    key = `passkey challenge ${id}`;
    return isUnexpired(Number(expiresAt), CHALLENGE_TTL) && isSigned(`passkey ${scope} ${expiresAt}.${id}`, signed);
  }
  async function consume(tx: Tx): Promise<void> {
    if (!(await claimOnce(tx, key, CHALLENGE_TTL))) refuse('invalid', notAccepted());
  }
  return { expected: { expectedChallenge, expectedOrigin: origin, expectedRPID: relyingPartyAt(origin) }, consume };
}

function parsed<Response extends { id: string }>(json: string): Response {
  try {
    const response = json.length <= MAX_RESPONSE_LENGTH && JSON.parse(json);
    if (typeof response.id === 'string' && /^[\w-]{1,1400}$/.test(response.id)) return response;
  } catch {
    // Refused below.
  }
  return refuse('invalid', notAccepted());
}

const descriptors = (passkeys: PasskeyRow[]): { id: string }[] => passkeys.map(({ credentialId: id }) => ({ id }));

export async function creationOptions(
  member: MemberRow,
  own: PasskeyRow[],
  origin: string,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  return webauthn().generateRegistrationOptions({
    rpID: relyingPartyAt(origin),
    rpName: (await loadSettings()).siteName,
    // A device stores one passkey per user ID, so the ID must differ between two sites on one host.
    userID: new Uint8Array(Buffer.from(await signature(`passkey user ${member.id}`), 'base64url')),
    userName: member.email ?? member.name,
    userDisplayName: member.name,
    challenge: await newChallenge(`creation ${member.id}`),
    timeout: CHALLENGE_TTL,
    excludeCredentials: descriptors(own),
    // Neither is required, because a plain security key is still useful as a second factor.
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
  });
}

/** Call this outside a transaction, and the function that it returns inside one. */
export async function verifyCreation(
  memberId: number,
  json: string,
  origin: string,
): Promise<(tx: Tx) => Promise<Pick<PasskeyRow, 'credentialId' | 'publicKey' | 'signCount'>>> {
  const [response, { expected, consume }] = [
    parsed<RegistrationResponseJSON>(json),
    expectations(`creation ${memberId}`, origin),
  ];
  const verify = async () => {
    // We ask for no certificates. Checking one would fetch its revocation list, from a URL that its sender has chosen.
    const attestation = helpers().decodeAttestationObject(
      helpers().isoBase64URL.toBuffer(response.response.attestationObject),
    );
    if (!['none', 'packed'].includes(attestation.get('fmt')) || attestation.get('attStmt').get('x5c')) return undefined;
    return webauthn().verifyRegistrationResponse({ response, ...expected, requireUserVerification: false });
  };
  const credential = (await verify().catch(() => undefined))?.registrationInfo?.credential;
  if (credential?.id !== response.id) refuse('invalid', notAccepted());
  return async (tx) => {
    await consume(tx);
    return {
      credentialId: credential.id,
      publicKey: Buffer.from(credential.publicKey).toString('base64url'),
      signCount: credential.counter,
    };
  };
}

/** The member whose passkeys are requested as a second factor. Without one, any passkey may sign in on its own. */
export interface Asked {
  memberId: number;
  passkeys: PasskeyRow[];
}

export async function requestOptions(origin: string, asked?: Asked): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return webauthn().generateAuthenticationOptions({
    rpID: relyingPartyAt(origin),
    challenge: await newChallenge(`request ${asked?.memberId}`),
    timeout: CHALLENGE_TTL,
    allowCredentials: asked && descriptors(asked.passkeys),
    userVerification: asked ? 'preferred' : 'required',
  });
}

/**
 * Call this outside a transaction, and the function that it returns inside one. That function locks the passkey's
 * member and returns their id. A passkey used alone must be unlocked with a PIN or a fingerprint, which makes it two
 * factors.
 */
export async function verifyRequest(
  json: string,
  origin: string,
  askedId?: number,
): Promise<(tx: Tx) => Promise<number>> {
  const [response, { expected, consume }] = [
    parsed<AuthenticationResponseJSON>(json),
    expectations(`request ${askedId}`, origin),
  ];
  const passkey = await findPasskey(reader(), response.id);
  if (!passkey || passkey.memberId !== (askedId ?? passkey.memberId)) {
    refuse(
      'invalid',
      askedId
        ? t('That passkey is not this account’s. It may have been removed.')
        : t('That passkey is not known here. It may have been removed.'),
    );
  }
  const credential = {
    id: response.id,
    publicKey: helpers().isoBase64URL.toBuffer(passkey.publicKey),
    counter: passkey.signCount,
  };
  const result = await webauthn()
    .verifyAuthenticationResponse({ response, ...expected, credential, requireUserVerification: askedId === undefined })
    .catch(() => undefined);
  if (!result?.verified) refuse('invalid', notAccepted());
  return async (tx) => {
    await lockMember(tx, passkey.memberId);
    if ((await findPasskey(tx, response.id))?.id !== passkey.id) refuse('invalid', notAccepted());
    await consume(tx);
    await recordPasskeyUse(tx, passkey.id, result.authenticationInfo.newCounter);
    return passkey.memberId;
  };
}
