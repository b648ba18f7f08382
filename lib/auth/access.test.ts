// Mailed sign-in links, invitations, the list of sessions, alerts and common passwords.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { linkIn, mailServer } from '@/test/mail-server';
import { setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, refusal } from '@/test/site';
import { deliverMail } from '../notify/mail/deliver';
import { requests } from '../core/request';
import { config, setConfig } from '../core/config/config';
import { DAY, MINUTE } from '../core/runtime/time';
import { attempt } from '../core/use-case';
import { changeEmail, changePassword } from './change-account';
import { signUp } from './create-member';
import { createInvitation, loadInvitations, revokeInvitation } from './invitations';
import { signInWithOAuth } from './oauth';
import { loadOwnAccount } from './own-account';
import { checkNewPassword } from './password';
import { endListedSession, loadSessions } from './session-list';
import { startSession, viewerOfSession } from './sessions';
import { nameBehindSignInLink, requestSignInLink, signInWithLink } from './sign-in-link';

let smtp, ann;
beforeEach(async () => {
  smtp = await mailServer();
  await smtp.start();
  await openEmptySite({ SMTP_URL: smtp.url });
  ann = await addMember('Ann', 'admin');
});
afterEach(async () => {
  vi.useRealTimers();
  await smtp.stop();
  await discardSite();
});

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);

async function mailedToken(email = 'Ann@example.com') {
  ok(await requestSignInLink(email, 'a'));
  await deliverMail();
  return new URL(linkIn(smtp.received.at(-1), '/sign-in-link/open')).searchParams.get('token');
}

test('a sign-in link survives being looked at, works once, and verifies the address', async () => {
  ok(await requestSignInLink('nobody.here@example.com', 'a'));
  const token = await mailedToken();
  expect([smtp.received.length, await nameBehindSignInLink(token)]).toEqual([1, 'Ann']);
  expect(await viewerOfSession(ok(await signInWithLink(token)))).toMatchObject({ name: 'Ann' });
  expect([await signInWithLink(token), (await loadOwnAccount(ann)).isVerified]).toEqual([refusal('not-found'), true]);
});

test.each([
  ['a quarter of an hour has passed', async () => later(16 * MINUTE)],
  ['the email address is changed', async () => ok(await changeEmail(ann, 'new@example.com', '', 'a'))],
  [
    'the password is changed',
    async () => ok(await changePassword(ann, { current: '', password: 'a new password', sessionToken: '' }, 'a')),
  ],
  ['links are switched off', () => setSettings({ signInLinks: 'off' })],
  ['passwords are switched off', async () => setConfig({ ...config(), THICKET_PASSWORD_SIGN_IN: false })],
])('a sign-in link is dead once %s', async (_when, happen) => {
  const token = await mailedToken();
  await happen();
  expect((await signInWithLink(token)).ok).toBe(false);
});

test('a new password and a new email address are told to the old one, however quickly they follow each other', async () => {
  ok(await changePassword(ann, { current: '', password: 'a new password', sessionToken: '' }, 'a'));
  ok(await changeEmail(ann, 'thief@example.com', 'a new password', 'a'));
  await deliverMail();
  expect(smtp.to('ann@example.com').map(({ subject }) => subject)).toEqual([
    '[Thicket] Your password was changed',
    '[Thicket] Your email address was changed to another',
  ]);
});

test('an invitation admits as many as it says, by password or provider, until it expires or is revoked', async () => {
  await setSettings({ signUp: 'closed' });
  const invite = async (terms) => new URL(ok(await createInvitation(ann, terms)).url).searchParams.get('invite');
  const join = (name: string, invitation?: string) =>
    signUp({ name, email: `${name}@example.com`, password: 'a sample password', invitation }, 'a');
  const forTwo = await invite({ uses: 2, note: 'The choir' });
  expect([await join('Bob'), await join('Bob', 'made up')]).toEqual([
    refusal('forbidden', 'closed'),
    refusal('forbidden', 'invitation'),
  ]);
  expect(await join('Ann', forTwo)).toEqual(refusal('conflict'));
  ok(
    await signInWithOAuth({ issuer: 'https://id.example', subject: 's', isEmailVerified: false }, 'a', {
      invitation: forTwo,
    }),
  );
  expect(ok(await loadInvitations(ann))).toMatchObject([{ note: 'The choir', uses: 1, mostUses: 2, invitedBy: 'Ann' }]);
  const race = await Promise.all([join('Bob', forTwo), join('Cy', forTwo)]);
  expect(race.filter((result) => result.ok)).toMatchObject([{ value: { role: 'member' } }]);

  const [expiring, revoked] = [await invite({ days: 1 }), await invite({})];
  ok(await revokeInvitation(ann, ok(await loadInvitations(ann))[0].id));
  later(DAY + MINUTE);
  expect([await join('Di', expiring), await join('Di', revoked), ok(await loadInvitations(ann))]).toEqual([
    refusal('forbidden'),
    refusal('forbidden'),
    [],
  ]);
  expect(await createInvitation(ann, { uses: 1.5 })).toEqual(refusal('invalid', 'whole number'));
});

test('a member sees their own sessions, and can end only those', async () => {
  const userAgent = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';
  const start = (member, request) =>
    requests.run(request, () => transaction((tx) => startSession(tx, member.id, 'link')));
  const bob = await addMember('Bob');
  const [here, there] = [await start(ann, { userAgent }), await start(ann, { userAgent: '<b>' }), await start(bob, {})];
  const listed = ok(await loadSessions(ann, here)).sort((a, b) => b.isCurrent - a.isCurrent);
  expect(listed).toMatchObject([
    { isCurrent: true, browser: 'Firefox', system: 'Linux', method: 'link' },
    { isCurrent: false, system: null },
  ]);
  ok(await endListedSession(bob, listed[0].id));
  ok(await endListedSession(ann, listed[1].id));
  expect([(await viewerOfSession(here))?.name, await viewerOfSession(there)]).toEqual(['Ann', null]);
});

test('very common passwords are refused, whatever their case and width', async () => {
  const check = (password: string) => attempt(async () => checkNewPassword(password));
  for (const password of ['password', 'PassWord123', 'ｑｗｅｒｔｙ１２３', '87654321', 'aaaaaaaaaa', '12341234'])
    expect(await check(password), password).toEqual(refusal('invalid', 'most common'));
  ok(await check('password for the choir'));
});
