// An authenticator app and a passkey, as their owner's devices would behave.
import { createHash, createPrivateKey, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { TOTP } from 'otpauth';
import { isoCBOR } from 'simplewebauthn-server/helpers';
import { addAuthenticator, addPasskey, beginPasskey } from '@/lib/auth/factors/manage';
import { enrolmentSecret } from '@/lib/auth/factors/totp';
import { justSignedIn, ok } from './site';

export const ORIGIN = 'https://forum.example.com';

/** A code works only once, so a test that needs a second one passes `steps` of 1 for the next 30-second period. */
export function appCode(secret: string, steps = 0) {
  return new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });
}

export async function giveApp(member, { password = '', sessionToken = '', ...more } = {}) {
  const nonce = String(member.id);
  const secret = await enrolmentSecret(sessionToken, nonce);
  const addition = { password, ip: 'a', sessionToken, ...more };
  return { secret, recoveryCodes: ok(await addAuthenticator(justSignedIn(member), nonce, appCode(secret), addition)) };
}

const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest();
const encoded = (data: Uint8Array) => Buffer.from(data).toString('base64url');
const [PRESENT, UNLOCKED, HAS_KEY] = [1, 4, 64];

/** What a device stores for a passkey, as JSON. */
export function newCredential(site = ORIGIN) {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return { site, id: encoded(randomBytes(16)), jwk: privateKey.export({ format: 'jwk' }) };
}

export function softPasskey(credential = newCredential()) {
  const { site, jwk } = credential;
  const [id, privateKey] = [Buffer.from(credential.id, 'base64url'), createPrivateKey({ key: jwk, format: 'jwk' })];
  const clientData = (type: string, { challenge }, origin: string) =>
    Buffer.from(JSON.stringify({ type, challenge, origin }));
  // The signature count stays 0 unless a test sets it, as with a synced passkey.
  const head = (flags: number, signCount = 0) =>
    Buffer.concat([sha256(new URL(site).hostname), Buffer.from([flags, 0, 0, 0, signCount])]);
  const answer = (response: object) =>
    JSON.stringify({ id: encoded(id), rawId: encoded(id), type: 'public-key', response });
  return {
    create(options, { fmt = 'none', attStmt = new Map() } = {}) {
      const point = [jwk.x, jwk.y].map((part) => new Uint8Array(Buffer.from(part, 'base64url')));
      const key = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, point[0]],
          [-3, point[1]],
        ]),
      );
      const authData = new Uint8Array(
        Buffer.concat([head(PRESENT | UNLOCKED | HAS_KEY), Buffer.alloc(16), Buffer.from([0, id.length]), id, key]),
      );
      const attestationObject = encoded(isoCBOR.encode(new Map(Object.entries({ fmt, attStmt, authData }))));
      return answer({ attestationObject, clientDataJSON: encoded(clientData('webauthn.create', options, site)) });
    },
    get(options, { origin = site, isUnlocked = true, key = privateKey, signCount = 0 } = {}) {
      const [data, authData] = [
        clientData('webauthn.get', options, origin),
        head(PRESENT | (isUnlocked ? UNLOCKED : 0), signCount),
      ];
      const signature = sign('sha256', Buffer.concat([authData, sha256(data)]), key);
      return answer({
        clientDataJSON: encoded(data),
        authenticatorData: encoded(authData),
        signature: encoded(signature),
      });
    },
  };
}

export async function givePasskey(member, password = '') {
  const [viewer, passkey, addition] = [justSignedIn(member), softPasskey(), { password, ip: 'a', sessionToken: '' }];
  const response = passkey.create(ok(await beginPasskey(viewer, 'Laptop', ORIGIN, addition)));
  return {
    ...passkey,
    recoveryCodes: ok(await addPasskey(viewer, { name: 'Laptop', response, origin: ORIGIN }, addition)),
  };
}
