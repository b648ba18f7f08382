// On PostgreSQL, changes to accounts run concurrently with other writes. On SQLite they queue. The results must be the
// same.
import { expect, test } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { besideAWriter } from '@/test/locks';
import { addMember, ok, POSTGRES, withEmptySite } from '@/test/site';
import { chooseMail, unsubscribe, unsubscribeToken } from '../notify/mail/choices';
import { siteSecret } from '../core/config/secret';
import { requestPasswordReset, resendVerification, verifyEmail } from './email-proof';
import { createApiToken, loadApiTokens, revokeApiToken } from './api-tokens';
import { changeEmail, changeName, changePassword, resetPassword } from './change-account';
import { signUp } from './create-member';
import { createFirstAdmin } from './first-admin';
import { createLink } from './one-time-link';
import { signInWithOAuth, unlinkIdentity } from './oauth';
import { hashNewPassword } from './password';
import { endAllSessions, endSession, signInWithPassword, viewerOfSession } from './sessions';

const ISSUER = 'https://id.example.com';
// Mail only goes into the outbox here.
withEmptySite({ SMTP_URL: 'smtp://mail.invalid', THICKET_OIDC_ISSUER: ISSUER, THICKET_OIDC_CLIENT_ID: 'thicket' });

const PASSWORD = 'correct horse';
const passwordHash = await hashNewPassword(PASSWORD);
const BOB = { email: 'bob@example.com', name: 'Bob', password: PASSWORD };
const IDENTITY = { issuer: ISSUER, subject: 's1', name: 'Cy', isEmailVerified: false };
const SIX = [1, 2, 3, 4, 5, 6];

async function linkToken(purpose, memberId) {
  const link = await transaction((tx) => createLink(tx, purpose, memberId), 'concurrent');
  return new URL(link).searchParams.get('token');
}

const USES = [
  ['a failed sign-in', 'invalid', () => signInWithPassword('ann@example.com', 'a guess', 'a')],
  ['a sign-in', 'ok', () => signInWithPassword('ann@example.com', PASSWORD, 'a')],
  ['a sign-out', 'ok', () => endSession('any token')],
  ['signing out everywhere', 'ok', (ann) => endAllSessions(ann)],
  ['a refused sign-up', 'conflict', () => signUp({ ...BOB, name: 'Ann' }, 'a')],
  ['a sign-up', 'ok', () => signUp(BOB, 'a')],
  ['a sign-up through a provider', 'ok', () => signInWithOAuth(IDENTITY, 'a')],
  ['unlinking a provider', 'ok', (ann) => unlinkIdentity(ann, 'oidc')],
  ['a dead setup link', 'not-found', () => createFirstAdmin('a guess', BOB)],
  ['a request for a reset', 'ok', () => requestPasswordReset('ann@example.com', 'a')],
  ['a reset', 'ok', async (ann) => resetPassword(await linkToken('reset', ann.id), 'a new password')],
  ['a request for a verification', 'ok', (ann) => resendVerification(ann)],
  ['a dead verification link', 'not-found', () => verifyEmail('a guess')],
  ['a verification', 'ok', async (ann) => verifyEmail(await linkToken('verify', ann.id))],
  ['a wrong unsubscribe token', 'not-found', () => unsubscribe('1.reply.a guess')],
  ['unsubscribing', 'ok', async (ann) => unsubscribe(await unsubscribeToken(ann.id, 'reply'))],
  ['choosing mail', 'ok', (ann) => chooseMail(ann, [])],
  ['a new name', 'ok', (ann) => changeName(ann, 'Anna')],
  ['a new email address', 'ok', (ann) => changeEmail(ann, 'anna@example.com', PASSWORD, 'a')],
  [
    'a new password',
    'ok',
    (ann) => changePassword(ann, { current: PASSWORD, password: 'a new password', sessionToken: '' }, 'a'),
  ],
  ['a new API token', 'ok', (ann) => createApiToken(ann, 'a bot', PASSWORD, 'a')],
  ['revoking an API token', 'ok', (ann) => revokeApiToken(ann, 1)],
];

test.runIf(POSTGRES).each(USES)('%s does not need the site to itself', async (_what, outcome, use) => {
  const ann = await addMember('Ann', 'member', { passwordHash });
  await siteSecret();
  expect(await besideAWriter(() => use(ann))).toBe(outcome);
});

const crowd = () => Promise.all(SIX.map((index) => addMember(`Person ${index}`)));
const winners = async (races) => (await Promise.all(races)).filter((result) => result.ok).length;

test('of members who want one name or one email address at once, one gets it', async () => {
  const members = await crowd();
  expect(await winners(members.map((member) => changeName(member, 'Wanted')))).toBe(1);
  expect(await winners(members.map((member) => changeEmail(member, 'wanted@example.com', '', 'a')))).toBe(1);
});

test('a link that is opened several times at once works once', async () => {
  const [ann] = await crowd();
  const [verify, setupToken] = [await linkToken('verify', ann.id), await linkToken('setup', null)];
  expect(await winners(SIX.map(() => verifyEmail(verify)))).toBe(1);
  const setUp = (index) => signInWithOAuth({ ...IDENTITY, subject: `s${index}` }, `ip ${index}`, { setupToken });
  expect(await winners(SIX.map(setUp))).toBe(1);
});

test('first sign-ins at once make one member of one identity, and give namesakes different names', async () => {
  const enter = async (subject) => viewerOfSession(ok(await signInWithOAuth({ ...IDENTITY, subject }, subject)));
  const members = await Promise.all([...SIX.map(() => enter('same')), enter('second'), enter('third')]);
  expect([...new Set(members.map(({ name }) => name))].sort()).toEqual(['Cy', 'Cy 2', 'Cy 3']);
});

test('tokens that are made at once do not pass their limit', async () => {
  const ann = await addMember('Ann');
  await Promise.all(Array.from({ length: 30 }, () => createApiToken(ann, 'a bot')));
  expect(await loadApiTokens(ann)).toHaveLength(20);
});
