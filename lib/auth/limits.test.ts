import { afterEach, expect, test, vi } from 'vitest';
import { fillLimiter } from '@/test/limiter';
import { cheapPasswordHash } from '@/test/passwords';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { hashing } from '../core/runtime/hashing';
import { requestPasswordReset } from './email-proof';
import { createApiToken } from './api-tokens';
import { changeEmail, changeName, changePassword } from './change-account';
import { signUp } from './create-member';
import { signInWithOAuth } from './oauth';
import { passwordMatches } from './password';
import { signInWithPassword } from './sessions';

// Mail only goes into the outbox here.
withEmptySite({ SMTP_URL: 'smtp://mail.invalid' });
afterEach(() => void vi.restoreAllMocks());

const BOB = { email: 'bob@example.com', name: 'Bob', password: 'correct horse' };
const IDENTITY = { issuer: 'https://id.example.com', subject: 's1', isEmailVerified: false };

async function codesOf(times: number, use) {
  const codes = [];
  for (let index = 0; index < times; index++) codes.push((await use(index)).code);
  return codes;
}

test.each([
  ['a taken email address', (ip) => signUp({ ...BOB, email: 'ann@example.com' }, ip)],
  ['a taken name', (ip) => signUp({ ...BOB, name: 'Ann' }, ip)],
  ['a taken email address from a provider', (ip) => signInWithOAuth({ ...IDENTITY, email: 'ann@example.com' }, ip)],
])('a sign-up that is refused for %s counts against its IP', async (_cause, send) => {
  await setSettings({ signUpsPerHour: 1 });
  await addMember('Ann');
  expect(await codesOf(3, () => send('a'))).toEqual(['conflict', 'rate-limited', 'rate-limited']);
  expect(await signUp(BOB, 'a')).toEqual(refusal('rate-limited'));
  ok(await signUp(BOB, 'b'));
});

test('a sign-up that is malformed, and so does not count, says nothing about its email address', async () => {
  await addMember('Ann');
  for (const fault of [{ password: 'short' }, { name: '' }]) {
    expect(await signUp({ ...BOB, ...fault, email: 'ann@example.com' }, 'a')).toEqual(
      await signUp({ ...BOB, ...fault }, 'a'),
    );
  }
});

test('members still sign in through a provider from an IP that has used up its sign-ups', async () => {
  await setSettings({ signUpsPerHour: 1 });
  await addMember('Ann', 'member', { verifiedAt: 1 });
  ok(await signInWithOAuth(IDENTITY, 'a'));
  ok(await signInWithOAuth(IDENTITY, 'a'));
  ok(await signInWithOAuth({ ...IDENTITY, subject: 's2', email: 'ann@example.com', isEmailVerified: true }, 'a'));
  expect(await signInWithOAuth({ ...IDENTITY, subject: 's3' }, 'a')).toEqual(refusal('rate-limited'));
});

test('refused changes of email address count, for the member and for the IP', async () => {
  const [, bob, ...others] = await Promise.all(['Ann', 'Bob', 'Cy', 'Di', 'Ed'].map((name) => addMember(name)));
  expect(await codesOf(11, (index) => changeEmail(bob, 'ann@example.com', '', `ip ${index}`))).toEqual([
    ...Array(10).fill('conflict'),
    'rate-limited',
  ]);
  expect(await codesOf(21, (index) => changeEmail(others[index % 3], 'ann@example.com', '', 'a'))).toEqual([
    ...Array(20).fill('conflict'),
    'rate-limited',
  ]);
});

// Normalising a run of combining marks takes quadratic time.
const HUGE = `a${'\u0301\u0316'.repeat(10_000)}`;

test.each([
  ['a name at sign-up', () => signUp({ ...BOB, name: HUGE }, 'a'), 'invalid'],
  ['an email address at sign-up', () => signUp({ ...BOB, email: HUGE }, 'a'), 'invalid'],
  ['a password at sign-up', () => signUp({ ...BOB, password: HUGE }, 'a'), 'invalid'],
  ['an email address at sign-in', () => signInWithPassword(HUGE, BOB.password, 'a'), 'invalid'],
  ['a password at sign-in', () => signInWithPassword(BOB.email, HUGE, 'a'), 'invalid'],
  ['an email address for a reset', () => requestPasswordReset(HUGE, 'a'), undefined],
  ['a new name', (ann) => changeName(ann, HUGE), 'invalid'],
  ['a new email address', (ann) => changeEmail(ann, HUGE, '', 'a'), 'invalid'],
  ['a new password', (ann) => changePassword(ann, { current: '', password: HUGE, sessionToken: '' }, 'a'), 'invalid'],
  ['a token’s name', (ann) => createApiToken(ann, HUGE), 'invalid'],
  ['a provider’s claim', () => signInWithOAuth({ ...IDENTITY, name: HUGE, email: HUGE }, 'a'), undefined],
])('%s that is far too long is never scanned', async (_field, send, code) => {
  const ann = await addMember('Ann');
  const scans = ['normalize', 'toWellFormed', 'match'].map((method) => vi.spyOn(String.prototype, method));
  const result = await send(ann);
  const maxLength = Math.max(...scans.flatMap(({ mock }) => mock.contexts.map((text) => text.length)));
  expect(result.code).toBe(code);
  expect(maxLength).toBeLessThan(HUGE.length);
});

test('passwords are hashed one at a time, so a quick hash waits for a slow one', async () => {
  const finished = [];
  const hashes = { slow: undefined, quick: cheapPasswordHash('a guess') };
  await Promise.all(
    Object.entries(hashes).map(([name, hash]) => passwordMatches('a guess', hash).then(() => finished.push(name))),
  );
  expect(finished).toEqual(['slow', 'quick']);
});

test('a sign-in that finds the queue of hashes full is refused, and does not count as a failure', async () => {
  await setSettings({ signInFailures: 1 });
  await addMember('Bob', 'member', { passwordHash: cheapPasswordHash(BOB.password) });
  const signIn = () => signInWithPassword(BOB.email, BOB.password, 'a');
  ok(await signIn());
  const release = fillLimiter(hashing);
  expect(await signIn().finally(release)).toEqual(refusal('unavailable', 'too busy'));
  ok(await signIn());
});
