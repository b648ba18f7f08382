import { SignJWT, UnsecuredJWT } from 'jose';
import { afterEach, expect, test, vi } from 'vitest';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { endAllSessions, viewerOfSession } from '../auth/sessions';
import { HOUR, MINUTE } from '../core/runtime/time';
import { createHandover, takeHandover } from './handover';
import { signInWithHostToken } from './host-token';

const SECRET = 'a secret that only these tests know';
withEmptySite({ THICKET_EMBED_SECRET: SECRET });
afterEach(() => void vi.useRealTimers());

let made = 0;
const claimsWith = (more = {}) => ({
  sub: '7',
  name: 'Ann',
  email: 'ann@example.com',
  jti: `${++made}`,
  exp: Math.floor(Date.now() / 1000) + 300,
  ...more,
});
const tokenWith = (more = {}, secret = SECRET) =>
  new SignJWT(claimsWith(more)).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
const enter = async (more = {}) => viewerOfSession(ok(await signInWithHostToken(await tokenWith(more), null)));

test('a host’s user gets no role and no member’s account, and is known by their id', async () => {
  const admin = await addMember('Ann', 'admin', { verifiedAt: 1 });
  const user = await enter({ role: 'admin', email_verified: true });
  expect([user.id === admin.id, user]).toMatchObject([false, { name: 'Ann 2', role: 'member', kind: 'host' }]);
  expect(await enter({ sub: undefined, id: 7, name: 'Annie' })).toMatchObject({ id: user.id, name: 'Annie' });
  expect((await enter({ iss: 'another site' })).id).not.toBe(user.id);
});

test('a token works once, even when sent twice at once or spelt otherwise, and later only keeps its user signed in', async () => {
  const token = await tokenWith();
  const results = await Promise.all([1, 2].map(() => signInWithHostToken(token, null)));
  expect(results.filter((result) => result.ok)).toHaveLength(1);
  const respelt = token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
  expect(await signInWithHostToken(respelt, null)).toEqual(refusal('invalid'));
  const user = await viewerOfSession(ok(results.find((result) => result.ok)));
  vi.setSystemTime(Date.now() + HOUR);
  expect(ok(await signInWithHostToken(token, user))).toBeUndefined();
  expect(await signInWithHostToken(token, null)).toEqual(refusal('invalid', 'expired'));
});

test.each([
  ['HS256', () => tokenWith({}, `${SECRET}!`)],
  ['HS256', () => tokenWith({ exp: 1 }, `${SECRET}!`)],
  ['HS256', () => new UnsecuredJWT(claimsWith()).encode()],
  ['“exp” is missing', () => tokenWith({ exp: undefined })],
  ['within 10 minutes', () => tokenWith({ exp: Date.now() })],
  ['no “sub”', () => tokenWith({ sub: undefined })],
  ['“nbf”', () => tokenWith({ nbf: Date.now() })],
])('a bad token is refused, naming the cause: %s', async (words, token) => {
  expect(await signInWithHostToken(await token(), null)).toEqual(refusal('invalid', words));
});

test('a popup’s code works once, for a minute, and not after signing out everywhere', async () => {
  const ann = await addMember('Ann');
  const code = ok(await createHandover(ann));
  const session = ok(await takeHandover(code));
  expect([await viewerOfSession(session), await takeHandover(code)]).toMatchObject([
    { id: ann.id },
    refusal('not-found'),
  ]);
  const pending = ok(await createHandover(ann));
  ok(await endAllSessions(ann));
  expect([await viewerOfSession(session), await takeHandover(pending)]).toEqual([null, refusal('not-found')]);
  const late = ok(await createHandover(ann));
  vi.setSystemTime(Date.now() + MINUTE + 1);
  expect(await takeHandover(late)).toEqual(refusal('not-found'));
});
