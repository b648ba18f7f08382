import { generateKeyPairSync } from 'node:crypto';
import { sql } from 'drizzle-orm';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { factorsOf } from '@/db/queries/accounts/factors';
import { outbox } from '@/db/schema';
import { appCode, giveApp, givePasskey, ORIGIN, softPasskey } from '@/test/factors';
import { addMember, justSignedIn, ok, refusal, withEmptySite } from '@/test/site';
import { deleteAccount } from '@/lib/accounts/delete-account';
import { startSession, viewerOfSession } from '../sessions';
import { loadLog } from '@/lib/moderation/read-log';
import { undo } from '@/lib/moderation/undo';
import { changeSettings } from '@/lib/site/change-settings';
import { findFaults } from '@/lib/site/check';
import { config, setConfig } from '@/lib/core/config/config';
import { HOUR, MINUTE } from '@/lib/core/runtime/time';
import { addAuthenticator, addPasskey, beginPasskey, loadOwnFactors, removeFactor, renewRecoveryCodes } from './manage';
import { resetFactors } from '@/lib/moderation/members/reset-factors';
import {
  beginPasskeySignIn,
  beginSecondStepByPasskey,
  secondStepByCode,
  secondStepByPasskey,
  signInWithPasskey,
} from './sign-in';
import { stepOfCode } from './totp';
import { passkeysWorkAt } from './webauthn';

withEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9' });

const CONFIRMED = { password: '', ip: 'a', sessionToken: '' };
let ann;
beforeEach(async () => void (ann = justSignedIn(await addMember('Ann', 'admin'))));
afterEach(() => vi.useRealTimers());

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);
const pending = (member = ann) => transaction((tx) => startSession(tx, member.id, 'password'));
const subjects = async () =>
  (await reader().select().from(outbox).orderBy(outbox.id)).map(({ subject }) => subject.replace('[Thicket] ', ''));

test('codes are those of RFC 6238', () => {
  // Its appendix B has 94287082 for this secret at 59 seconds, in eight digits.
  vi.setSystemTime(59_000);
  expect(stepOfCode('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', '287082')).toBe(1);
  vi.setSystemTime(119_000);
  expect(stepOfCode('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', '287082')).toBeUndefined();
});

test('an app is added only with its code, and a code works once, also when it is sent twice at once', async () => {
  expect(await addAuthenticator(ann, 'n', 'abcdef', CONFIRMED)).toEqual(refusal('invalid', 'not the app’s code'));
  vi.setSystemTime(Date.now());
  const { secret } = await giveApp(ann);
  expect(await secondStepByCode(await pending(), appCode(secret))).toEqual(refusal('invalid', 'has been used'));
  const spaced = appCode(secret, 1).replace(/.../, '$& ');
  const results = await Promise.all([await pending(), await pending()].map((token) => secondStepByCode(token, spaced)));
  expect(results.filter((result) => result.ok)).toHaveLength(1);
});

test('guesses are limited across sessions, a recovery code still works, once, and a pending session expires', async () => {
  const { secret, recoveryCodes } = await giveApp(ann);
  for (let guess = 0; guess < 10; guess++)
    expect(await secondStepByCode(await pending(), appCode(secret, 50 + guess))).toEqual(refusal('invalid'));
  expect(await secondStepByCode(await pending(), appCode(secret, 1))).toEqual(refusal('rate-limited'));
  ok(await secondStepByCode(await pending(), ` ${recoveryCodes[0].toUpperCase().replaceAll('-', ' ')}`));
  expect(await secondStepByCode(await pending(), recoveryCodes[0])).toEqual(refusal('invalid'));
  expect((await subjects()).at(-1)).toContain('9 codes left');
  const old = await pending();
  later(HOUR);
  expect(await secondStepByCode(old, recoveryCodes[1])).toEqual(refusal('not-found', 'expired'));
  ok(await secondStepByCode(await pending(), appCode(secret)));
});

test('recovery codes are their member’s own, are stored as hashes, and new ones replace the old', async () => {
  const [{ recoveryCodes }, bob] = [await giveApp(ann), await addMember('Bob')];
  await giveApp(bob);
  expect(await secondStepByCode(await pending(bob), recoveryCodes[0])).toEqual(refusal('invalid'));
  expect(JSON.stringify(await factorsOf(reader(), ann.id))).not.toContain(recoveryCodes[0].slice(0, 9));
  const renewed = ok(await renewRecoveryCodes(ann, CONFIRMED));
  expect(await secondStepByCode(await pending(), recoveryCodes[0])).toEqual(refusal('invalid'));
  ok(await secondStepByCode(await pending(), renewed[9]));
});

test('a passkey’s answer counts once, for its own challenge, origin, key and member, and not for long', async () => {
  const [passkey, bobs] = [await givePasskey(ann), await givePasskey(await addMember('Bob'))];
  const options = async () => ok(await beginPasskeySignIn(ORIGIN));
  const answer = passkey.get(await options());
  expect(await viewerOfSession(ok(await signInWithPasskey(answer, ORIGIN)))).toMatchObject({ name: 'Ann' });
  const token = await pending();
  const second = ok(await beginSecondStepByPasskey(token, ORIGIN));
  const wrong = [
    answer,
    passkey.get({ challenge: 'bWFkZSB1cA' }),
    passkey.get(second),
    passkey.get(await options(), { origin: 'https://forum.example.com.evil.example' }),
    passkey.get(await options(), { key: generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey }),
    softPasskey().get(await options()),
    ...['', 'null', '{"id":"\\u0000"}', JSON.stringify({ ...JSON.parse(answer), response: 7 })],
  ];
  for (const response of wrong) expect(await signInWithPasskey(response, ORIGIN)).toEqual(refusal('invalid'));
  expect(await secondStepByPasskey(token, bobs.get(second), ORIGIN)).toEqual(refusal('invalid', 'not this account’s'));
  ok(await secondStepByPasskey(token, passkey.get(second, { isUnlocked: false }), ORIGIN));
  const stale = passkey.get(await options());
  later(6 * MINUTE);
  expect(await signInWithPasskey(stale, ORIGIN)).toEqual(refusal('invalid'));
});

test('a new passkey is refused with another member’s challenge, with certificates, or if an account has it', async () => {
  const [bob, passkey] = [justSignedIn(await addMember('Bob')), await givePasskey(ann)];
  const options = async (member) => ok(await beginPasskey(member, 'Key', ORIGIN, CONFIRMED));
  const add = (response: string) => addPasskey(bob, { name: 'Key', response, origin: ORIGIN }, CONFIRMED);
  expect(await add(softPasskey().create(await options(ann)))).toEqual(refusal('invalid'));
  const attStmt = new Map([['x5c', [new Uint8Array(4)]]]);
  expect(await add(softPasskey().create(await options(bob), { fmt: 'android-key', attStmt }))).toEqual(
    refusal('invalid'),
  );
  expect(await add(passkey.create(await options(bob)))).toEqual(refusal('conflict'));
  expect(ok(await add(softPasskey().create(await options(bob))))).toHaveLength(10);
});

test('with passwords off, a passkey is only a second factor', async () => {
  const passkey = await givePasskey(ann);
  const answer = passkey.get(ok(await beginPasskeySignIn(ORIGIN)));
  setConfig({ ...config(), THICKET_PASSWORD_SIGN_IN: false });
  expect(await signInWithPasskey(answer, ORIGIN)).toEqual(refusal('forbidden'));
  const token = await pending();
  ok(await secondStepByPasskey(token, passkey.get(ok(await beginSecondStepByPasskey(token, ORIGIN))), ORIGIN));
});

test('passkeys are offered only where a browser allows them', () => {
  const origins = [
    'https://example.com',
    'http://localhost:3000',
    'http://example.com',
    'http://127.0.0.1',
    'https://[::1]',
  ];
  expect(origins.map(passkeysWorkAt)).toEqual([true, true, false, false, false]);
});

test('a member without a password must have just signed in, and each change is mailed', async () => {
  await giveApp(ann);
  expect((await givePasskey(ann)).recoveryCodes).toBeUndefined();
  const [{ id }] = ok(await loadOwnFactors(ann)).passkeys;
  ok(await removeFactor(justSignedIn(await addMember('Bob')), id, CONFIRMED));
  later(11 * MINUTE);
  expect(await removeFactor(ann, id, CONFIRMED)).toEqual(refusal('forbidden', 'Sign out, and in again'));
  for (const which of [id, 'authenticator']) ok(await removeFactor(justSignedIn(ann), which, CONFIRMED));
  expect(ok(await loadOwnFactors(ann))).toMatchObject({ hasAny: false, recoveryCodesLeft: 0 });
  expect(await viewerOfSession(await pending())).toMatchObject({ name: 'Ann' });
  expect(await subjects()).toEqual([
    'An authenticator app was added to your account',
    'A passkey was added to your account',
    'A passkey was removed from your account',
    'The authenticator app was removed from your account',
  ]);
});

test('only an admin who has a second factor can require one, and then cannot remove their last', async () => {
  expect(await changeSettings(ann, { staffSecondFactor: 'required' })).toEqual(refusal('conflict', 'your own account'));
  await giveApp(ann);
  ok(await changeSettings(ann, { staffSecondFactor: 'required' }));
  expect(await removeFactor(ann, 'authenticator', CONFIRMED)).toEqual(refusal('conflict', 'Add another'));
  expect(await viewerOfSession(await pending())).toBeNull();
});

test('an admin’s reset signs the member out, is mailed and logged, and cannot be undone or be their own', async () => {
  const bob = await addMember('Bob');
  const { recoveryCodes } = await giveApp(bob);
  const open = ok(await secondStepByCode(await pending(bob), recoveryCodes[0]));
  expect(await resetFactors(ann, ann.id, CONFIRMED)).toEqual(refusal('invalid'));
  ok(await resetFactors(ann, bob.id, CONFIRMED));
  expect([await viewerOfSession(open), (await subjects()).at(-1)]).toEqual([
    null,
    'Your second factors were removed by an admin',
  ]);
  const [entry] = ok(await loadLog(ann, 1)).items;
  expect([entry.kind, await undo(ann, entry.id)]).toEqual(['reset-factors', refusal('conflict')]);
});

test('factors go with their account, and `check` finds any that are left over', async () => {
  const bob = await addMember('Bob');
  await giveApp(bob);
  await givePasskey(bob);
  ok(await deleteAccount(bob, '', 'a'));
  expect([await factorsOf(reader(), bob.id), await findFaults()]).toEqual([
    { passkeys: [], recoveryCodeHashes: [] },
    [],
  ]);
  await transaction((tx) => tx.run(sql`insert into recovery_codes values (${ann.id}, 'left over')`));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining('recovery codes') }]);
});
